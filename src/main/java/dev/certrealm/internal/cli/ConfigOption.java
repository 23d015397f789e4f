package dev.certrealm.internal.cli;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.internal.config.Loaded;
import dev.certrealm.internal.diagnostics.Problems;
import java.nio.file.Path;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that say which settings to load, and at what time. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ConfigOption {
  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "The settings: YAML, JSON or properties.")
  private Path file;

  @Option(
      names = "--at",
      paramLabel = "INSTANT",
      converter = InstantConverter.class,
      description = "The time to judge at, such as 2027-01-15T12:00:00Z. Default: now.")
  private @Nullable Instant at;

  Clock clock() {
    return at == null ? Clock.systemUTC() : Clock.fixed(at, ZoneOffset.UTC);
  }

  PkiConfig load() {
    return PkiConfig.loader().clock(clock()).load(file);
  }

  /** Loads settings for a command that has nothing to do without a realm. */
  PkiConfig loadWithRealm() {
    PkiConfig config = load();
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

  static final class InstantConverter implements ITypeConverter<Instant> {
    @Override
    public Instant convert(String text) {
      try {
        return text.contains("T")
            ? OffsetDateTime.parse(text).toInstant()
            : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
      } catch (DateTimeException e) {
        throw new TypeConversionException(
            "'" + text + "' is not a time; write it as 2027-01-15T12:00:00Z or 2027-01-15");
      }
    }
  }
}
