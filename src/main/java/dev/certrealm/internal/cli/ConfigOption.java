package dev.certrealm.internal.cli;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.internal.config.Loaded;
import dev.certrealm.internal.diagnostics.Problems;
import java.nio.file.Path;
import java.time.Clock;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which settings to load, and at what time. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ConfigOption {
  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "The settings: YAML, JSON or properties.")
  private Path file;

  @Mixin private TimeOption time;

  Clock clock() {
    return time.clock();
  }

  PkiConfig load() {
    return PkiConfig.loader().clock(clock()).load(file);
  }

  PkiConfig loadWithRealm() {
    return loadWithRealm(file, clock());
  }

  /** Loads settings for a command that has nothing to do without a realm. */
  static PkiConfig loadWithRealm(Path file, Clock clock) {
    PkiConfig config = PkiConfig.loader().clock(clock).load(file);
    if (Loaded.by(config).realms().isEmpty()) {
      config.close();
      Problems problems = new Problems();
      problems.add(
          "realms",
          "there is no enabled PKI realm",
          "a realm starts with realms.NAME.certificate_authorities: ca.pem");
      throw problems.toException(file.toString());
    }
    return config;
  }
}
