package dev.certrealm.revocation;

import dev.certrealm.diagnostics.SafeText;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.Extensions;
import org.jspecify.annotations.Nullable;

/** A critical extension that we do not know may change what its CRL or OCSP answer means. */
final class CriticalExtensions {
  private CriticalExtensions() {}

  /** Returns the OID of the first that is not among those processed. */
  static Optional<String> unprocessed(
      @Nullable Extensions extensions, Set<ASN1ObjectIdentifier> processed) {
    return Stream.ofNullable(extensions)
        .flatMap(all -> Arrays.stream(all.getCriticalExtensionOIDs()))
        .filter(oid -> !processed.contains(oid))
        .map(ASN1ObjectIdentifier::getId)
        .findFirst();
  }

  static String objection(String holder, String oid) {
    return holder
        + " has the critical extension "
        + SafeText.quote(oid)
        + ", which certrealm does not process";
  }
}
