package dev.certrealm.config;

import dev.certrealm.internal.input.Password;
import dev.certrealm.internal.tls.FieldNames;
import dev.certrealm.tls.ClientAuthentication;
import dev.certrealm.tls.RestrictedField;
import dev.certrealm.tls.VerificationMode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The keys below {@code ssl.NAME}. */
final class TlsKeys {
  static final KeyTable TABLE = new KeyTable();

  private static final ValueType<String> STORE_TYPE = ValueType.oneOf("JKS", "JCEKS", "PKCS12");

  static final Key<Boolean> ENABLED = TABLE.declare("enabled", ValueType.BOOLEAN, "true");
  static final Key<List<String>> PROTOCOLS =
      TABLE.declare("supported_protocols", ValueType.LIST, "TLSv1.3, TLSv1.2");
  static final Key<List<String>> SUITES = TABLE.declare("cipher_suites", ValueType.LIST);
  static final Key<VerificationMode> VERIFICATION =
      TABLE.declare("verification_mode", ValueType.oneOf(VerificationMode.class), "full");
  static final Key<ClientAuthentication> CLIENT_AUTHENTICATION =
      TABLE.declare("client_authentication", ValueType.oneOf(ClientAuthentication.class));
  static final Key<Duration> HANDSHAKE_TIMEOUT =
      TABLE.declare("handshake_timeout", ValueType.DURATION);

  static final Key<Path> CERTIFICATE = TABLE.declare("certificate", ValueType.PATH);
  static final Key<Path> KEY = TABLE.declare("key", ValueType.PATH);
  static final Key<Password> KEY_SECRET = TABLE.declare("secure_key_passphrase", ValueType.SECRET);
  static final Key<Password> KEY_PASSPHRASE = TABLE.declare("key_passphrase", ValueType.PASSWORD);

  static final Key<Path> KEYSTORE = TABLE.declare("keystore.path", ValueType.PATH);
  static final Key<Password> KEYSTORE_SECRET =
      TABLE.declare("keystore.secure_password", ValueType.SECRET);
  static final Key<Password> KEYSTORE_PASSWORD =
      TABLE.declare("keystore.password", ValueType.PASSWORD);
  static final Key<Password> KEYSTORE_KEY_SECRET =
      TABLE.declare("keystore.secure_key_password", ValueType.SECRET);
  static final Key<Password> KEYSTORE_KEY_PASSWORD =
      TABLE.declare("keystore.key_password", ValueType.PASSWORD);
  static final Key<String> KEYSTORE_TYPE = TABLE.declare("keystore.type", STORE_TYPE);
  static final Key<String> KEYSTORE_ALGORITHM =
      TABLE.declare("keystore.algorithm", ValueType.TEXT, "SunX509");

  static final Key<List<Path>> AUTHORITIES =
      TABLE.declare("certificate_authorities", ValueType.PATHS);
  static final Key<Path> TRUSTSTORE = TABLE.declare("truststore.path", ValueType.PATH);
  static final Key<Password> TRUSTSTORE_SECRET =
      TABLE.declare("truststore.secure_password", ValueType.SECRET);
  static final Key<Password> TRUSTSTORE_PASSWORD =
      TABLE.declare("truststore.password", ValueType.PASSWORD);
  static final Key<String> TRUSTSTORE_TYPE = TABLE.declare("truststore.type", STORE_TYPE);
  static final Key<String> TRUSTSTORE_ALGORITHM =
      TABLE.declare("truststore.algorithm", ValueType.oneOf("PKIX", "SunX509"));

  static final Key<List<String>> ANY_USAGE =
      TABLE.declare("extended_key_usage_any_of", ValueType.LIST);
  static final Key<List<String>> ACCEPTED_CRITICAL =
      TABLE.declare("accepted_critical_extensions", ValueType.LIST);
  static final Key<Path> RESTRICTIONS = TABLE.declare("trust_restrictions.path", ValueType.PATH);
  static final Key<List<RestrictedField>> RESTRICTED_FIELDS =
      TABLE.declare(
          "trust_restrictions.x509_fields",
          ValueType.listOf(
              RestrictedField.values(),
              FieldNames::of,
              "it lists an unknown field",
              "write " + FieldNames.anyOf(List.of(RestrictedField.values()))),
          FieldNames.of(RestrictedField.OTHER_NAME_COMMON_NAME));

  private TlsKeys() {}
}
