package dev.certrealm.internal.path;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.KeyAlgorithm;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.SignatureAlgorithm;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.signature.AlgorithmPolicy;
import dev.certrealm.internal.signature.Verifier;
import java.util.List;
import java.util.Optional;

/** Says why a path stops short of an anchor, naming the near miss where there is one. */
final class MissingIssuer {
  private MissingIssuer() {}

  /** {@code wrongIssuers} have the right name but did not sign; the likeliest is first. */
  static Fault explain(
      List<ParsedCertificate> path,
      List<ParsedCertificate> wrongIssuers,
      CertificateIndex listed,
      ClientChain chain) {
    ParsedCertificate last = path.get(path.size() - 1);
    if (last.isSelfIssued() && chain.signatures().isSignedBy(last, last)) {
      return selfSigned(path, listed);
    }
    Optional<Fault> malformed = chain.malformedIntermediateNamed(last.issuer());
    if (malformed.isPresent()) {
      return malformed.get();
    }
    if (!wrongIssuers.isEmpty()) {
      return notSignedBy(wrongIssuers.get(0), last, chain.signatures().verifier());
    }
    DistinguishedName issuer = last.issuer();
    if (!listed.pinnedNamed(last.issuer()).isEmpty()) {
      return Fault.of(
          Reason.UNTRUSTED_ISSUER,
          "%s names the issuer %s, which is in pinned_certificates and so issues nothing; pin this"
              + " certificate too, or move a real CA to certificate_authorities",
          last,
          issuer);
    }
    return Fault.of(
        Reason.UNTRUSTED_ISSUER,
        "%s was issued by %s, which leads to no trusted CA; if that is a root you trust, add it to"
            + " certificate_authorities; if it is below one, have the client send it or add it to"
            + " intermediates",
        last,
        issuer);
  }

  private static Fault selfSigned(List<ParsedCertificate> path, CertificateIndex listed) {
    ParsedCertificate last = path.get(path.size() - 1);
    boolean isNameListed =
        listed.hasAnchorNamed(last.subject()) || !listed.pinnedNamed(last.subject()).isEmpty();
    String nearMiss = isNameListed ? " (another certificate of that name is)" : "";
    return path.size() == 1
        ? Fault.of(
            Reason.UNTRUSTED_ISSUER,
            "%s is self-signed and is not listed%s; to admit it, add it to pinned_certificates",
            last,
            nearMiss)
        : Fault.of(
            Reason.UNTRUSTED_ISSUER,
            "%s leads to the root %s, which is not a trusted CA%s; if you trust it, add it to"
                + " certificate_authorities",
            path.get(0),
            last,
            nearMiss);
  }

  private static Fault notSignedBy(
      ParsedCertificate issuer, ParsedCertificate certificate, Verifier verifier) {
    SignatureAlgorithm algorithm = certificate.signed().algorithm();
    Optional<String> obstacle = AlgorithmPolicy.obstacle(algorithm, issuer.key());
    if (obstacle.isPresent()) {
      return Fault.of(
          Reason.WEAK_ALGORITHM,
          "the signature on %s cannot be checked: %s, which is not supported; have it issued again"
              + " with RSA, ECDSA or EdDSA and SHA-256",
          certificate,
          obstacle.get());
    }
    Optional<String> lack = verifier.lackOf(algorithm);
    if (lack.isPresent()) {
      return Fault.of(
          Reason.WEAK_ALGORITHM,
          "the signature on %s cannot be checked: %s; use a newer JDK or Bouncy Castle, or have it"
              + " issued again with RSA, ECDSA or EdDSA and SHA-256",
          certificate,
          lack.get());
    }
    if (KeyIdMatch.of(certificate, issuer) == KeyIdMatch.DIFFERENT) {
      return Fault.of(
          Reason.UNTRUSTED_ISSUER,
          "%s was issued by a CA that has the name %s but another key than the one known here; if"
              + " the CA has a new key, add its certificate to certificate_authorities or"
              + " intermediates",
          certificate,
          issuer);
    }
    if (issuer.key().algorithm() == KeyAlgorithm.RSA_PSS
        && !AlgorithmPolicy.suits(algorithm, issuer.key())) {
      return Fault.of(
          Reason.BAD_SIGNATURE,
          "%s is signed with %s, which the RSA-PSS key of its issuer %s may not make; have it"
              + " issued again within that key's limits",
          certificate,
          algorithm,
          issuer);
    }
    return Fault.of(
        Reason.BAD_SIGNATURE,
        "the signature on %s does not match the key of its issuer %s; it was altered, or another"
            + " CA of that name issued it: have it issued again, or list that CA",
        certificate,
        issuer);
  }
}
