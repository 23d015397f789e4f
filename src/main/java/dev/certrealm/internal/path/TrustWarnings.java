package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.NameConstraints;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.checks.CriticalExtensionCheck;
import dev.certrealm.internal.checks.KeyUsageCheck;
import dev.certrealm.internal.checks.PathRules;
import dev.certrealm.internal.checks.SignatureCheck;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.ListedCertificate.Role;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.signature.Verifier;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds trust settings that load, but do not do what they seem to. */
final class TrustWarnings {
  private final CertificateIndex index;
  private final SignatureCheck signatures = new SignatureCheck(Verifier.FASTEST);
  private final List<String> warnings = new ArrayList<>();

  private TrustWarnings(CertificateIndex index) {
    this.index = index;
  }

  static List<String> of(
      CertificateIndex index, @Nullable RevocationCheck revocation, PathRules rules, Instant now) {
    TrustWarnings found = new TrustWarnings(index);
    List<ListedCertificate> listed = index.all();
    // Finding a CA's issuers verifies signatures, so skip it if no CA has name constraints.
    if (listed.stream().anyMatch(each -> constraintsOf(each.certificate()) != null)) {
      listed.forEach(found::addEscapedConstraints);
    }
    if (revocation != null) {
      SignatureRules signatures =
          new SignatureRules(
              rules.allowLegacyAlgorithms(), revocation.allowsSha1(), Verifier.FASTEST);
      listed.forEach(found::addUnrevocable);
      revocation.crls().forEach(crl -> found.addUnusable(crl, signatures, now));
    }
    return found.warnings;
  }

  /**
   * Says what a realm's rules admit that a TLS context's refuse, with the key that would mend it.
   */
  static List<String> beyond(PathRules realm, PathRules context) {
    List<String> gaps = new ArrayList<>();
    List<String> usages = realm.usages().beyond(context.usages());
    if (!usages.isEmpty()) {
      gaps.add(
          "clients whose only usage is %s; add that to the context's %s"
              .formatted(
                  KeyUsageCheck.namesOf(usages, realm.usages().needsAll() ? " and " : " or "),
                  KeyUsageCheck.ANY_OF));
    }
    List<String> extensions =
        realm.acceptedCritical().stream()
            .filter(oid -> !CriticalExtensionCheck.isProcessed(oid))
            .filter(oid -> !context.acceptedCritical().contains(oid))
            .sorted()
            .toList();
    if (!extensions.isEmpty()) {
      gaps.add(
          "the critical extension %s; add that to the context's accepted_critical_extensions"
              .formatted(String.join(" and ", extensions)));
    }
    return gaps;
  }

  /** A path ends at its first trust anchor, so the constraints of CAs above that do not apply. */
  private void addEscapedConstraints(ListedCertificate listed) {
    ParsedCertificate anchor = listed.certificate();
    if (listed.role() != Role.ANCHOR || !anchor.extensions().isCa()) {
      return;
    }
    for (ParsedCertificate above : index.listedFrom(anchor, signatures)) {
      NameConstraints constraints = constraintsOf(above);
      if (constraints != null && !constraints.equals(constraintsOf(anchor))) {
        warnings.add(
            ("%s in %s is an anchor itself, so the name constraints of %s above it do not bind its"
                    + " clients; have them send it, and then remove it. A realm's intermediates"
                    + " can supply it too, but not to a handshake")
                .formatted(anchor, SafeText.escape(listed.source()), above));
        return;
      }
    }
  }

  private static @Nullable NameConstraints constraintsOf(ParsedCertificate certificate) {
    return certificate.extensions().nameConstraints();
  }

  private void addUnrevocable(ListedCertificate listed) {
    ParsedCertificate client = listed.certificate();
    boolean isClient =
        listed.role() == Role.PINNED
            || (listed.role() == Role.ANCHOR && !client.extensions().isCa());
    if (isClient
        && !(client.isSelfIssued() && signatures.isSignedBy(client, client))
        && index.listedFrom(client, signatures).size() == 1) {
      warnings.add(
          "nothing can revoke %s in %s, as its issuer is not listed; add that CA to intermediates"
              .formatted(client, SafeText.escape(listed.source())));
    }
  }

  private void addUnusable(ListedCrl crl, SignatureRules signatures, Instant now) {
    crl.dateWarning(now)
        .map(fact -> "the CRL %s %s; supply a fresh one".formatted(crl, fact))
        .ifPresent(warnings::add);
    signatures
        .weakness(crl.algorithm())
        .map(
            fact ->
                "the CRL %s cannot show a certificate to be good, as %s; have it signed with SHA-256"
                    .formatted(crl, fact))
        .ifPresent(warnings::add);
  }
}
