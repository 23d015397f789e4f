package dev.certrealm.trust;

import dev.certrealm.x509.ParsedCertificate;

/** What key identifiers say of a possible issuer, best first. They demote, and never exclude. */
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
