package dev.certrealm.internal.cli;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.checks.SignatureCheck;
import dev.certrealm.internal.signature.Verifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Certificates, each below the first of the others that has its issuer's name and signed it. */
final class IssuerTree {
  private final List<ParsedCertificate> certificates;
  private final Map<ParsedCertificate, ParsedCertificate> parents = new HashMap<>();
  private final SignatureCheck signatures = new SignatureCheck(Verifier.FASTEST);

  IssuerTree(List<ParsedCertificate> certificates) {
    this.certificates = certificates;
    for (ParsedCertificate child : certificates) {
      if (!isIssuedBy(child, child)) {
        certificates.stream()
            .filter(issuer -> isIssuedBy(child, issuer) && !isAtOrBelow(issuer, child))
            .findFirst()
            .ifPresent(issuer -> parents.put(child, issuer));
      }
    }
  }

  List<ParsedCertificate> tops() {
    return certificates.stream().filter(each -> !parents.containsKey(each)).toList();
  }

  List<ParsedCertificate> below(ParsedCertificate issuer) {
    return certificates.stream().filter(each -> issuer.equals(parents.get(each))).toList();
  }

  /** Says what is known of who signed it. */
  String signerOf(ParsedCertificate certificate) {
    if (isIssuedBy(certificate, certificate)) {
      return "itself";
    } else if (parents.containsKey(certificate)) {
      return "the certificate above";
    } else if (certificates.stream().anyMatch(issuer -> isIssuedBy(certificate, issuer))) {
      return "a certificate below";
    }
    return certificates.stream().anyMatch(each -> each.subject().equals(certificate.issuer()))
        ? "unknown: its issuer's name is here, but the signature does not verify with that key"
        : "unknown: its issuer is not here";
  }

  private boolean isIssuedBy(ParsedCertificate certificate, ParsedCertificate issuer) {
    return certificate.issuer().equals(issuer.subject())
        && signatures.isSignedBy(certificate, issuer);
  }

  /** Two CAs may have signed each other, and a tree has no loops. */
  private boolean isAtOrBelow(ParsedCertificate certificate, ParsedCertificate top) {
    return Stream.iterate(certificate, Objects::nonNull, parents::get).anyMatch(top::equals);
  }
}
