package dev.certrealm.internal.path;

import java.util.Locale;
import java.util.Map;

/** Why a path that was let pass is not known to be unrevoked. */
public enum RevocationDoubt {
  /** Its data is past its next update, but within {@code revocation.grace}. */
  STALE,
  /** Nothing is known, and {@code revocation.on_unknown} allows that. */
  UNKNOWN;

  /** Returns the entry by which role rules and audits see it. */
  public Map.Entry<String, String> metadata() {
    return Map.entry("pki_revocation", name().toLowerCase(Locale.ROOT));
  }
}
