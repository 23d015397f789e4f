package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.x509.DistinguishedName;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the certificates off a client's path that sign revocation data (RFC 5280, 6.3.3 f). */
final class SignerSearch {
  private final AnchoredTrust trust;
  private final PresentedChain chain;
  private final Budget budget;
  private final PathValidator validator;

  SignerSearch(AnchoredTrust trust, PresentedChain chain, PathRules rules, Instant now) {
    this.trust = trust;
    this.chain = chain;
    this.budget = new Budget(chain.client());
    this.validator = new PathValidator(rules, chain.signatures(), budget, now);
  }

  void charge() throws FaultException {
    budget.chargeCandidate();
  }

  List<ParsedCertificate> candidatesNamed(DistinguishedName name) {
    return trust.issuersNamed(name, chain.hintsNamed(name)).stream().sorted().toList();
  }

  List<ParsedCertificate> listedFrom(ParsedCertificate anchor) {
    return listedFrom(anchor, trust, chain.signatures());
  }

  /** Follows true signatures upwards. Hints are left out, so that the client has no say in it. */
  static List<ParsedCertificate> listedFrom(
      ParsedCertificate anchor, AnchoredTrust trust, Signatures signatures) {
    List<ParsedCertificate> line = new ArrayList<>();
    Optional<ParsedCertificate> next = Optional.of(anchor);
    while (next.isPresent()) {
      line.add(next.get());
      next = listedIssuerOf(line, trust, signatures);
    }
    return List.copyOf(line);
  }

  /** Returns the listed issuer of a line's last certificate, unless it is on the line already. */
  private static Optional<ParsedCertificate> listedIssuerOf(
      List<ParsedCertificate> line, AnchoredTrust trust, Signatures signatures) {
    ParsedCertificate last = line.get(line.size() - 1);
    return trust.issuersNamed(last.issuer(), List.of()).stream()
        .filter(issuer -> !issuer.isSameEntityAsAny(line))
        .filter(issuer -> KeyIdMatch.of(last, issuer) != KeyIdMatch.DIFFERENT)
        .sorted()
        .filter(issuer -> signatures.isSignedBy(last, issuer))
        .findFirst();
  }

  List<List<ParsedCertificate>> pathsFrom(ParsedCertificate signer, ParsedCertificate anchor)
      throws FaultException {
    List<List<ParsedCertificate>> found = new ArrayList<>();
    extend(new ArrayList<>(List.of(signer)), anchor, found);
    return found;
  }

  private void extend(
      List<ParsedCertificate> path, ParsedCertificate anchor, List<List<ParsedCertificate>> found)
      throws FaultException {
    ParsedCertificate last = path.get(path.size() - 1);
    for (ParsedCertificate issuer : candidatesNamed(last.issuer())) {
      budget.chargeCandidate();
      if (issuer.isSameEntityAsAny(path) || !chain.signatures().mayBeSignedBy(last, issuer)) {
        continue;
      }
      path.add(issuer);
      if (!issuer.isSameEntityAs(anchor)) {
        extend(path, anchor, found);
      } else if (issuer.equals(anchor) && holds(path)) {
        found.add(List.copyOf(path));
      }
      path.remove(path.size() - 1);
    }
  }

  private boolean holds(List<ParsedCertificate> path) throws FaultException {
    try {
      validator.validateSigner(path);
      return true;
    } catch (FaultException e) {
      if (e.fault().reason() == Reason.LIMIT_EXCEEDED) {
        throw e;
      }
      return false;
    }
  }
}
