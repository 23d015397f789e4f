package dev.certrealm.config;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.input.Password;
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
      tls.explicit();
    }
    negotiation(settings, tls);
    pemKey(settings, tls);
    keystore(settings, tls);
    trust(settings, tls);
    restrictions(settings, tls);
    try {
      return Optional.of(tls.build()).filter(built -> !settings.hasProblems());
    } catch (ConfigurationException e) {
      settings.adopt(e);
      return Optional.empty();
    }
  }

  private static void negotiation(Section settings, TlsConfig.Builder tls) {
    settings
        .get(TlsKeys.PROTOCOLS)
        .ifPresent(names -> tls.supportedProtocols(names.toArray(String[]::new)));
    settings.get(TlsKeys.SUITES).ifPresent(names -> tls.cipherSuites(names.toArray(String[]::new)));
    settings.get(TlsKeys.VERIFICATION).ifPresent(tls::verificationMode);
    settings.get(TlsKeys.CLIENT_AUTHENTICATION).ifPresent(tls::clientAuthentication);
    checkOnly(
        settings,
        TlsKeys.HANDSHAKE_TIMEOUT,
        TlsKeys.KEYSTORE_TYPE,
        TlsKeys.TRUSTSTORE_TYPE,
        TlsKeys.TRUSTSTORE_ALGORITHM);
  }

  private static void pemKey(Section settings, TlsConfig.Builder tls) {
    Optional<Path> certificate = settings.get(TlsKeys.CERTIFICATE);
    Optional<Path> key = settings.get(TlsKeys.KEY);
    Optional<Password> passphrase =
        isSet(settings, TlsKeys.KEY, TlsKeys.KEY_SECRET, TlsKeys.KEY_PASSPHRASE)
            ? settings.password(TlsKeys.KEY_SECRET, TlsKeys.KEY_PASSPHRASE)
            : Optional.of(Password.NONE);
    // Given half of a pair whose other half has been reported, the builder would call that missing.
    if (passphrase.isPresent()
        && certificate.isPresent() == settings.has(TlsKeys.CERTIFICATE)
        && key.isPresent() == settings.has(TlsKeys.KEY)) {
      certificate.ifPresent(tls::certificate);
      key.ifPresent(file -> tls.key(file, passphrase.get()));
    }
  }

  private static void keystore(Section settings, TlsConfig.Builder tls) {
    if (!isSet(
        settings,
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
      tls.keystore(file.get(), password.get(), keyPassword.get());
    }
  }

  private static void trust(Section settings, TlsConfig.Builder tls) {
    settings
        .get(TlsKeys.AUTHORITIES)
        .ifPresent(files -> tls.certificateAuthorities(files.toArray(Path[]::new)));
    if (isSet(
        settings,
        TlsKeys.TRUSTSTORE,
        TlsKeys.TRUSTSTORE_SECRET,
        TlsKeys.TRUSTSTORE_PASSWORD,
        TlsKeys.TRUSTSTORE_TYPE,
        TlsKeys.TRUSTSTORE_ALGORITHM)) {
      Optional<Password> password =
          settings.password(TlsKeys.TRUSTSTORE_SECRET, TlsKeys.TRUSTSTORE_PASSWORD);
      settings
          .get(TlsKeys.TRUSTSTORE)
          .ifPresent(file -> password.ifPresent(secret -> tls.truststore(file, secret)));
    }
  }

  private static void restrictions(Section settings, TlsConfig.Builder tls) {
    settings.words(TlsKeys.ANY_USAGE).ifPresent(tls::extendedKeyUsageAnyOf);
    settings.words(TlsKeys.ACCEPTED_CRITICAL).ifPresent(tls::acceptedCriticalExtensions);
    if (isSet(settings, TlsKeys.RESTRICTIONS, TlsKeys.RESTRICTED_FIELDS)) {
      settings.get(TlsKeys.RESTRICTIONS).ifPresent(tls::trustRestrictions);
      settings
          .get(TlsKeys.RESTRICTED_FIELDS)
          .ifPresent(fields -> tls.restrictedFields(fields.toArray(RestrictedField[]::new)));
    }
  }

  /** Tells whether a file is named. If not, reports the keys that mean nothing without it. */
  private static boolean isSet(Section settings, Key<Path> file, Key<?>... dependents) {
    for (Key<?> key : dependents) {
      if (settings.has(key) && !settings.has(file)) {
        settings.report(
            key, "it is set, but " + file.name() + " is not", "set that too, or remove it");
      }
    }
    return settings.has(file);
  }

  /** Reports a bad value in keys that Elasticsearch has, and that have no effect here. */
  private static void checkOnly(Section settings, Key<?>... keys) {
    for (Key<?> key : keys) {
      settings.get(key);
    }
  }
}
