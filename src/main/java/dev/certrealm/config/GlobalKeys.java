package dev.certrealm.config;

/** The keys that belong to no realm. */
final class GlobalKeys {
  static final KeyTable TABLE = new KeyTable();

  static {
    TABLE.declareUnsupported(
        "anonymous.roles",
        "reload.interval",
        "ssl",
        "token.enabled",
        "token.timeout",
        "delegation.allowed_roles",
        "proxy.format",
        "proxy.header",
        "proxy.chain_header",
        "proxy.trusted_addresses",
        "proxy.trusted_roles");
  }

  private GlobalKeys() {}
}
