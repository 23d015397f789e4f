package dev.certrealm.revocation;

import dev.certrealm.diagnostics.SafeText;

/** A critical extension that we do not know may change what its CRL or OCSP answer means. */
final class CriticalExtensions {
  private CriticalExtensions() {}

  static String objection(String holder, String oid) {
    return holder
        + " has the critical extension "
        + SafeText.quote(oid)
        + ", which certrealm does not process";
  }
}
