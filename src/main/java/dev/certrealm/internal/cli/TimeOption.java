package dev.certrealm.internal.cli;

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

/** The option that says at what time to validate. */
final class TimeOption {
  @Option(
      names = "--at",
      paramLabel = "INSTANT",
      converter = InstantConverter.class,
      description = "The time to validate at, such as 2027-01-15T12:00:00Z. Default: now.")
  private @Nullable Instant at;

  Clock clock() {
    return at == null ? Clock.systemUTC() : Clock.fixed(at, ZoneOffset.UTC);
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
