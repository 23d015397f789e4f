package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.x509.ParsedCertificate;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;

/** Finds the certificates off a client's path that sign revocation data (RFC 5280, 6.3.3 f). */
final class SignerSearch {
  private final AnchoredTrust trust;
  private final PresentedChain chain;
  private final boolean allowLegacyAlgorithms;
  private final Instant now;
  private final Budget budget;

  SignerSearch(
      AnchoredTrust trust, PresentedChain chain, boolean allowLegacyAlgorithms, Instant now) {
    this.trust = trust;
    this.chain = chain;
    this.allowLegacyAlgorithms = allowLegacyAlgorithms;
    this.now = now;
    this.budget = new Budget(chain.client());
  }

  void charge() throws FaultException {
    budget.chargeCandidate();
  }

  List<ParsedCertificate> candidatesNamed(X500Principal name) {
    return trust.issuersNamed(name, chain.hintsNamed(name)).sorted().toList();
  }

  /** Follows true signatures upwards. Hints are left out, so that the client has no say in it. */
  List<ParsedCertificate> listedFrom(ParsedCertificate anchor) {
    List<ParsedCertificate> line = new ArrayList<>();
    Optional<ParsedCertificate> next = Optional.of(anchor);
    while (next.isPresent()) {
      ParsedCertificate last = next.get();
      line.add(last);
      next =
          trust
              .issuersNamed(last.issuer(), List.of())
              .filter(issuer -> line.stream().noneMatch(issuer::isSameEntityAs))
              .filter(issuer -> KeyIdMatch.of(last, issuer) != KeyIdMatch.DIFFERENT)
              .sorted()
              .filter(issuer -> chain.signatures().isSignedBy(last, issuer.publicKey()))
              .findFirst();
    }
    return List.copyOf(line);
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
      if (path.stream().anyMatch(issuer::isSameEntityAs)
          || !chain.signatures().mayBeSignedBy(last, issuer.publicKey())) {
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

  /** The realm's usages and policies are for clients, so a signer is not held to them. */
  private boolean holds(List<ParsedCertificate> path) throws FaultException {
    try {
      Dates.requireValid(path, now);
      Algorithms.requireStrong(path, allowLegacyAlgorithms);
      NameConstraintCheck.require(path, budget);
      Judge.validate(path, PathRules.DEFAULT.policies(), chain.signatures(), now);
      return isWithinAnchorsPathLength(path);
    } catch (FaultException e) {
      if (e.fault().reason() == Reason.LIMIT_EXCEEDED) {
        throw e;
      }
      return false;
    }
  }

  /** The judge does not read the anchor, and the client's path has shown all else about it. */
  private static boolean isWithinAnchorsPathLength(List<ParsedCertificate> path) {
    BasicConstraints constraints = path.get(path.size() - 1).extensions().basicConstraints();
    BigInteger allowed = constraints == null ? null : constraints.getPathLenConstraint();
    long cas = path.subList(1, path.size() - 1).stream().filter(ca -> !ca.isSelfIssued()).count();
    return allowed == null || allowed.compareTo(BigInteger.valueOf(cas)) >= 0;
  }
}
