package dev.certrealm.config;

import dev.certrealm.internal.input.Password;
import dev.certrealm.internal.tls.TlsBuilderAccess;
import dev.certrealm.tls.RestrictedField;
import dev.certrealm.tls.TlsConfig;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Optional;

/** Hands a TLS context's settings to its builder. */
final class TlsSettings {
  private TlsSettings() {}

  /**
   * Returns the context of {@code ssl.NAME}; nothing if it is disabled, or has reported problems.
   */
  static Optional<TlsConfig> build(Section settings, Clock clock) {
    return build(settings, TlsConfig.builder(settings.name()).clock(clock));
  }

  /** Does the same with a builder that has the section's prefix, and perhaps defaults. */
  static Optional<TlsConfig> build(Section settings, TlsConfig.Builder tls) {
    if (!settings.get(TlsKeys.ENABLED).orElse(true)) {
      return Optional.empty();
    }
    if (TlsKeys.TABLE.keys().stream().anyMatch(settings::has)) {
      TlsBuilderAccess.of(tls).explicit();
    }
    negotiation(settings, tls);
    pemKey(settings, tls);
    keystore(settings, tls);
    trust(settings, tls);
    restrictions(settings, tls);
    return settings.build(tls::build).filter(built -> !settings.hasProblems());
  }

  private static void negotiation(Section settings, TlsConfig.Builder tls) {
    settings.words(TlsKeys.PROTOCOLS).ifPresent(tls::supportedProtocols);
    settings.words(TlsKeys.SUITES).ifPresent(tls::cipherSuites);
    settings.get(TlsKeys.VERIFICATION).ifPresent(tls::verificationMode);
    settings.get(TlsKeys.CLIENT_AUTHENTICATION).ifPresent(tls::clientAuthentication);
    settings.checkOnly(
        TlsKeys.HANDSHAKE_TIMEOUT,
        TlsKeys.KEYSTORE_TYPE,
        TlsKeys.TRUSTSTORE_TYPE,
        TlsKeys.TRUSTSTORE_ALGORITHM);
  }

  private static void pemKey(Section settings, TlsConfig.Builder tls) {
    Optional<Path> certificate = settings.get(TlsKeys.CERTIFICATE);
    Optional<Path> key = settings.get(TlsKeys.KEY);
    Optional<Password> passphrase =
        settings.hasFile(TlsKeys.KEY, TlsKeys.KEY_SECRET, TlsKeys.KEY_PASSPHRASE)
            ? settings.password(TlsKeys.KEY_SECRET, TlsKeys.KEY_PASSPHRASE)
            : Optional.of(Password.NONE);
    // If one of the pair is invalid, pass neither, or the builder would also report it as missing.
    if (passphrase.isPresent()
        && certificate.isPresent() == settings.has(TlsKeys.CERTIFICATE)
        && key.isPresent() == settings.has(TlsKeys.KEY)) {
      certificate.ifPresent(tls::certificate);
      key.ifPresent(file -> TlsBuilderAccess.of(tls).key(file, passphrase.get()));
    }
  }

  private static void keystore(Section settings, TlsConfig.Builder tls) {
    if (!settings.hasFile(
        TlsKeys.KEYSTORE,
        TlsKeys.KEYSTORE_SECRET,
        TlsKeys.KEYSTORE_PASSWORD,
        TlsKeys.KEYSTORE_KEY_SECRET,
        TlsKeys.KEYSTORE_KEY_PASSWORD,
        TlsKeys.KEYSTORE_TYPE,
        TlsKeys.KEYSTORE_ALGORITHM)) {
      return;
    }
    settings.get(TlsKeys.KEYSTORE_ALGORITHM).ifPresent(tls::keystoreAlgorithm);
    Optional<Path> file = settings.get(TlsKeys.KEYSTORE);
    Optional<Password> password =
        settings.password(TlsKeys.KEYSTORE_SECRET, TlsKeys.KEYSTORE_PASSWORD);
    Optional<Password> keyPassword =
        settings.password(TlsKeys.KEYSTORE_KEY_SECRET, TlsKeys.KEYSTORE_KEY_PASSWORD);
    if (file.isPresent() && password.isPresent() && keyPassword.isPresent()) {
      TlsBuilderAccess.of(tls).keystore(file.get(), password.get(), keyPassword.get());
    }
  }

  private static void trust(Section settings, TlsConfig.Builder tls) {
    settings.paths(TlsKeys.AUTHORITIES).ifPresent(tls::certificateAuthorities);
    if (settings.hasFile(
        TlsKeys.TRUSTSTORE,
        TlsKeys.TRUSTSTORE_SECRET,
        TlsKeys.TRUSTSTORE_PASSWORD,
        TlsKeys.TRUSTSTORE_TYPE,
        TlsKeys.TRUSTSTORE_ALGORITHM)) {
      Optional<Password> password =
          settings.password(TlsKeys.TRUSTSTORE_SECRET, TlsKeys.TRUSTSTORE_PASSWORD);
      Optional<Path> file = settings.get(TlsKeys.TRUSTSTORE);
      if (file.isPresent() && password.isPresent()) {
        TlsBuilderAccess.of(tls).truststore(file.get(), password.get());
      }
    }
  }

  private static void restrictions(Section settings, TlsConfig.Builder tls) {
    settings.words(TlsKeys.ANY_USAGE).ifPresent(tls::extendedKeyUsageAnyOf);
    settings.words(TlsKeys.ACCEPTED_CRITICAL).ifPresent(tls::acceptedCriticalExtensions);
    if (settings.hasFile(TlsKeys.RESTRICTIONS, TlsKeys.RESTRICTED_FIELDS)) {
      settings.get(TlsKeys.RESTRICTIONS).ifPresent(tls::trustRestrictions);
      settings
          .get(TlsKeys.RESTRICTED_FIELDS)
          .ifPresent(fields -> tls.restrictedFields(fields.toArray(RestrictedField[]::new)));
    }
  }
}
