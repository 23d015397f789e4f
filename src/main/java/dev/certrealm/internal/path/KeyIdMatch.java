package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.ParsedCertificate;
import java.util.Arrays;

/**
 * How a possible issuer's key identifier matches, best first. A mismatch only makes the search try
 * that issuer later.
 */
enum KeyIdMatch {
  SAME,
  UNKNOWN,
  DIFFERENT;

  static KeyIdMatch of(ParsedCertificate certificate, ParsedCertificate issuer) {
    DerValue wanted = certificate.extensions().authorityKeyId();
    DerValue offered = issuer.extensions().subjectKeyId();
    if (wanted == null || offered == null) {
      return UNKNOWN;
    }
    return Arrays.equals(wanted.content(), offered.content()) ? SAME : DIFFERENT;
  }
}
