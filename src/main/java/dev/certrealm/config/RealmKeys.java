package dev.certrealm.config;

import dev.certrealm.internal.input.Password;
import dev.certrealm.internal.path.LiveStore;
import dev.certrealm.principal.SanKind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The keys below {@code realms.NAME}. */
final class RealmKeys {
  static final KeyTable TABLE = new KeyTable();

  static final Key<Boolean> ENABLED = TABLE.declare("enabled", ValueType.BOOLEAN, "true");
  static final Key<Integer> ORDER = TABLE.declare("order", ValueType.INTEGER);

  static final Key<List<Path>> AUTHORITIES =
      TABLE.declare("certificate_authorities", ValueType.PATHS);
  static final Key<Path> STORE = TABLE.declare("truststore.path", ValueType.PATH);
  static final Key<Password> STORE_SECRET =
      TABLE.declare("truststore.secure_password", ValueType.SECRET);
  static final Key<Password> STORE_PASSWORD =
      TABLE.declare("truststore.password", ValueType.PASSWORD);
  static final Key<String> STORE_TYPE =
      TABLE.declare("truststore.type", ValueType.oneOf("JKS", "JCEKS", "PKCS12"));
  static final Key<String> STORE_ALGORITHM =
      TABLE.declare("truststore.algorithm", ValueType.oneOf("PKIX", "SunX509"));
  static final Key<LiveStore> BUNDLE =
      TABLE.declare("ssl_bundle", new ValueType<>("text", Value::bundle));
  static final Key<List<Path>> PINNED = TABLE.declare("pinned_certificates", ValueType.PATHS);
  static final Key<List<Path>> INTERMEDIATES = TABLE.declare("intermediates", ValueType.PATHS);

  static final Key<List<String>> USAGES = TABLE.declare("extended_key_usage", ValueType.LIST);
  static final Key<List<String>> ANY_USAGE =
      TABLE.declare("extended_key_usage_any_of", ValueType.LIST);
  static final Key<List<String>> ACCEPTED_CRITICAL =
      TABLE.declare("accepted_critical_extensions", ValueType.LIST);
  static final Key<Boolean> ALLOW_LEGACY =
      TABLE.declare("allow_legacy_algorithms", ValueType.BOOLEAN, "false");
  static final Key<List<String>> POLICIES = TABLE.declare("policies.accepted", ValueType.LIST);
  static final Key<Boolean> REQUIRE_POLICY =
      TABLE.declare("policies.require_explicit", ValueType.BOOLEAN);
  static final Key<Boolean> INHIBIT_MAPPING =
      TABLE.declare("policies.inhibit_mapping", ValueType.BOOLEAN, "false");
  static final Key<Boolean> INHIBIT_ANY =
      TABLE.declare("policies.inhibit_any", ValueType.BOOLEAN, "false");

  static final RevocationSettings REVOCATION = new RevocationSettings(TABLE);

  static final Key<String> RDN_NAME = TABLE.declare("username_rdn_name", ValueType.TEXT);
  static final Key<String> RDN_OID = TABLE.declare("username_rdn_oid", ValueType.TEXT);
  static final Key<SanKind> SAN = TABLE.declare("username_san", ValueType.oneOf(SanKind.class));
  static final Key<String> PATTERN = TABLE.declare("username_pattern", ValueType.REGEX);

  static final Key<String> GROUPS = TABLE.declare("groups_rdn_name", ValueType.TEXT);

  static final Key<Path> ROLE_MAPPING =
      TABLE.declare("files.role_mapping", ValueType.PATH, "role_mapping.yml");
  static final Key<Path> ROLE_RULES = TABLE.declare("files.role_rules", ValueType.PATH);
  static final Key<List<String>> LOOKUPS = TABLE.declare("authorization_realms", ValueType.LIST);
  static final Key<Boolean> UNMAPPED_GROUPS =
      TABLE.declare("unmapped_groups_as_roles", ValueType.BOOLEAN, "false");
  static final Key<Duration> CACHE_TTL = TABLE.declare("cache.ttl", ValueType.DURATION, "20m");
  static final Key<Integer> CACHE_SIZE =
      TABLE.declare("cache.max_users", ValueType.COUNT, "100000");
  static final Key<Boolean> DELEGATION =
      TABLE.declare("delegation.enabled", ValueType.BOOLEAN, "false");

  private RealmKeys() {}
}
