package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.ParsedCertificate;

/**
 * How a possible issuer's key identifier matches, best first. A mismatch only makes the search try
 * that issuer later.
 */
enum KeyIdMatch {
  SAME,
  UNKNOWN,
  DIFFERENT;

  static KeyIdMatch of(ParsedCertificate certificate, ParsedCertificate issuer) {
    String wanted = certificate.extensions().authorityKeyId();
    String offered = issuer.extensions().subjectKeyId();
    if (wanted == null || offered == null) {
      return UNKNOWN;
    }
    return wanted.equals(offered) ? SAME : DIFFERENT;
  }
}
