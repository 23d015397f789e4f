package dev.certrealm.trust;

import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.asn1.x509.BasicConstraints;

/** Finds what loads, but keeps a realm's revocation checks from doing what they seem to. */
final class RevocationWarnings {
  private RevocationWarnings() {}

  static List<String> of(AnchoredTrust trust, boolean allowLegacyAlgorithms, Instant now) {
    List<String> warnings = new ArrayList<>();
    for (ListedCertificate listed : trust.certificates()) {
      if (isClient(listed) && lacksIssuer(listed.certificate(), trust)) {
        warnings.add(
            "nothing can revoke %s in %s, as its issuer is not listed; add that CA to intermediates"
                .formatted(listed.certificate(), SafeText.escape(listed.source())));
      }
    }
    for (ListedCrl crl : trust.crls()) {
      crl.dateWarning(now)
          .map(fact -> "the CRL %s %s; supply a fresh one".formatted(crl, fact))
          .ifPresent(warnings::add);
      Algorithms.weakness(crl.algorithm(), allowLegacyAlgorithms)
          .map(
              fact ->
                  "the CRL %s does not count, as %s; have it signed with SHA-256"
                      .formatted(crl, fact))
          .ifPresent(warnings::add);
    }
    return warnings;
  }

  private static boolean isClient(ListedCertificate listed) {
    BasicConstraints constraints = listed.certificate().extensions().basicConstraints();
    return listed.role() == ListedCertificate.Role.PINNED
        || (listed.role() == ListedCertificate.Role.ANCHOR
            && (constraints == null || !constraints.isCA()));
  }

  private static boolean lacksIssuer(ParsedCertificate client, AnchoredTrust trust) {
    Signatures signatures = new Signatures(Verifier.FASTEST);
    return !(client.isSelfIssued() && signatures.isSignedBy(client, client))
        && SignerSearch.listedIssuerOf(List.of(client), trust, signatures).isEmpty();
  }
}
