package dev.certrealm.internal.crl;

import static dev.certrealm.internal.cert.DerValue.SEQUENCE;

import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.status.ExtensionList;
import dev.certrealm.internal.status.Names;
import dev.certrealm.internal.status.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.cert.CRLReason;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the extensions of a CRL entry say (RFC 5280, 5.3).
 *
 * @param issuers whose certificates this entry and those after it list; null if it does not say
 * @param unprocessed the OID of a critical extension that we do not know
 */
record EntryExtensions(
    CRLReason reason, @Nullable Set<String> issuers, @Nullable String unprocessed) {
  private static final String REASON_CODE = "2.5.29.21";
  private static final String HOLD_INSTRUCTION = "2.5.29.23";
  private static final String INVALIDITY_DATE = "2.5.29.24";
  private static final String CERTIFICATE_ISSUER = "2.5.29.29";
  private static final Set<String> PROCESSED =
      Set.of(REASON_CODE, HOLD_INSTRUCTION, INVALIDITY_DATE, CERTIFICATE_ISSUER);

  /** Throws an unchecked exception if they cannot be decoded. */
  static EntryExtensions of(byte[] der) {
    if (der.length == 0) {
      return new EntryExtensions(CRLReason.UNSPECIFIED, null, null);
    }
    try {
      ExtensionList extensions = ExtensionList.of(DerValue.of(der));
      DerValue issuers = extensions.valueOf(CERTIFICATE_ISSUER);
      return new EntryExtensions(
          Status.Revoked.reasonIn(extensions.valueOf(REASON_CODE)),
          issuers == null ? null : Names.of(issuers.children(SEQUENCE)),
          extensions.unprocessed(PROCESSED).orElse(null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
