package dev.certrealm.config;

import java.util.List;

/** The keys that belong to no realm. */
final class GlobalKeys {
  static final KeyTable TABLE = new KeyTable();

  static final Key<List<String>> ANONYMOUS_ROLES = TABLE.declare("anonymous.roles", ValueType.LIST);

  static {
    TABLE.declareUnsupported(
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
