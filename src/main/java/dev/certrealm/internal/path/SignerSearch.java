package dev.certrealm.internal.path;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.checks.PathRules;
import dev.certrealm.internal.checks.PathValidator;
import dev.certrealm.internal.checks.SearchBudget;
import dev.certrealm.internal.diagnostics.FaultException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the certificates off a client's path that sign revocation data (RFC 5280, 6.3.3 f). */
final class SignerSearch {
  private final CertificateIndex listed;
  private final ClientChain chain;
  private final SearchBudget budget;
  private final PathValidator validator;

  SignerSearch(CertificateIndex listed, ClientChain chain, PathRules rules, Instant now) {
    this.listed = listed;
    this.chain = chain;
    this.budget = new SearchBudget(chain.client());
    this.validator = new PathValidator(rules, chain.signatures(), budget, now);
  }

  void charge() throws FaultException {
    budget.chargeCandidate();
  }

  List<ParsedCertificate> candidatesNamed(DistinguishedName name) {
    return listed.issuersNamed(name, chain.intermediatesNamed(name)).stream().sorted().toList();
  }

  List<ParsedCertificate> listedFrom(ParsedCertificate anchor) {
    return listed.listedFrom(anchor, chain.signatures());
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
      } else if (issuer.equals(anchor) && isValid(path)) {
        found.add(List.copyOf(path));
      }
      path.remove(path.size() - 1);
    }
  }

  private boolean isValid(List<ParsedCertificate> path) throws FaultException {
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

  /**
   * Returns these CAs, the other certificates for their keys, and every CA that has certified one
   * of those keys, however far up. What a client adds to them can only get it revoked.
   */
  List<ParsedCertificate> lineageOf(List<ParsedCertificate> cas) {
    List<ParsedCertificate> lineage = new ArrayList<>(cas);
    for (int i = 0; i < lineage.size(); i++) {
      ParsedCertificate ca = lineage.get(i);
      Stream.concat(
              candidatesNamed(ca.subject()).stream().filter(ca::isSameEntityAs),
              candidatesNamed(ca.issuer()).stream()
                  .filter(issuer -> chain.signatures().mayBeSignedBy(ca, issuer)))
          .distinct()
          .filter(each -> !lineage.contains(each))
          .toList()
          .forEach(lineage::add);
    }
    return lineage;
  }

  boolean isAnchor(ParsedCertificate certificate) {
    return listed.isAnchor(certificate);
  }
}
