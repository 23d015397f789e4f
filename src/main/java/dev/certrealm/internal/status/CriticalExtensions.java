package dev.certrealm.internal.status;

import dev.certrealm.internal.diagnostics.SafeText;

/** A critical extension that we do not know may change what its CRL or OCSP answer means. */
public final class CriticalExtensions {
  private CriticalExtensions() {}

  public static String objection(String holder, String oid) {
    return holder
        + " has the critical extension "
        + SafeText.quote(oid)
        + ", which certrealm does not process";
  }
}
