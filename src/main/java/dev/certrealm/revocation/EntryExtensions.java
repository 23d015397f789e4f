package dev.certrealm.revocation;

import java.security.cert.CRLReason;
import java.util.Set;
import org.bouncycastle.asn1.ASN1Enumerated;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.jspecify.annotations.Nullable;

/**
 * What the extensions of a CRL entry say (RFC 5280, 5.3).
 *
 * @param issuers whose certificates this entry and those after it list; null if it does not say
 * @param unprocessed the OID of a critical extension that we do not know
 */
record EntryExtensions(
    CRLReason reason, @Nullable Set<String> issuers, @Nullable String unprocessed) {
  private static final Set<ASN1ObjectIdentifier> PROCESSED =
      Set.of(
          Extension.reasonCode,
          Extension.invalidityDate,
          Extension.instructionCode,
          Extension.certificateIssuer);

  static EntryExtensions of(byte[] der) {
    if (der.length == 0) {
      return new EntryExtensions(CRLReason.UNSPECIFIED, null, null);
    }
    Extensions extensions = Extensions.getInstance(der);
    ASN1Enumerated code =
        ASN1Enumerated.getInstance(extensions.getExtensionParsedValue(Extension.reasonCode));
    GeneralNames issuers = GeneralNames.fromExtensions(extensions, Extension.certificateIssuer);
    return new EntryExtensions(
        Status.Revoked.reasonOf(code == null ? 0 : code.intValueExact()),
        issuers == null ? null : Names.of(issuers),
        CriticalExtensions.unprocessed(extensions, PROCESSED).orElse(null));
  }
}
