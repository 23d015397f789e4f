package dev.certrealm.config;

import dev.certrealm.delegation.ProxyFormat;
import java.time.Duration;
import java.util.List;

/** The keys that belong to no realm and no TLS context. */
final class GlobalKeys {
  static final KeyTable TABLE = new KeyTable();

  static final Key<List<String>> ANONYMOUS_ROLES = TABLE.declare("anonymous.roles", ValueType.LIST);
  static final Key<Duration> RELOAD_INTERVAL =
      TABLE.declare("reload.interval", ValueType.INTERVAL, "5s");

  static final Key<Boolean> TOKENS = TABLE.declare("token.enabled", ValueType.BOOLEAN, "true");
  static final Key<Duration> TOKEN_TIMEOUT =
      TABLE.declare("token.timeout", ValueType.DURATION, "20m");
  static final Key<List<String>> DELEGATORS =
      TABLE.declare(
          "delegation.allowed_roles", ValueType.LIST, "delegate_pki, kibana_system, superuser");

  static final Key<List<String>> OPERATOR_ROLES =
      TABLE.declare("operator.allowed_roles", ValueType.LIST, "superuser");

  static final Key<ProxyFormat> PROXY_FORMAT =
      TABLE.declare("proxy.format", ValueType.oneOf(ProxyFormat.class));
  static final Key<String> PROXY_HEADER = TABLE.declare("proxy.header", ValueType.TEXT);
  static final Key<String> PROXY_CHAIN_HEADER = TABLE.declare("proxy.chain_header", ValueType.TEXT);
  static final Key<List<String>> PROXY_ADDRESSES =
      TABLE.declare("proxy.trusted_addresses", ValueType.LIST);
  static final Key<List<String>> PROXY_ROLES = TABLE.declare("proxy.trusted_roles", ValueType.LIST);
  static final Key<Integer> ENVOY_HOP = TABLE.declare("proxy.envoy_hop", ValueType.COUNT, "1");

  private GlobalKeys() {}
}
