package dev.certrealm.internal.input;

import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a length of time as Elasticsearch writes it, such as 20m, or as ISO 8601 does. */
public final class Durations {
  private static final Pattern AMOUNT_AND_UNIT = Pattern.compile("(\\d{1,18}) *([a-z]+)");
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "nanos", ChronoUnit.NANOS,
          "micros", ChronoUnit.MICROS,
          "ms", ChronoUnit.MILLIS,
          "s", ChronoUnit.SECONDS,
          "m", ChronoUnit.MINUTES,
          "h", ChronoUnit.HOURS,
          "d", ChronoUnit.DAYS);

  private Durations() {}

  /**
   * Returns nothing if it is no duration, or a negative one.
   *
   * @throws ArithmeticException if it is too long for a {@code Duration}
   */
  public static Optional<Duration> parse(String word) {
    // As in Elasticsearch, only "m" keeps its case: "M" could be meant as months.
    Matcher parts =
        AMOUNT_AND_UNIT.matcher(word.endsWith("M") ? "" : word.toLowerCase(Locale.ROOT));
    if (parts.matches()) {
      return Optional.ofNullable(UNITS.get(parts.group(2)))
          .map(unit -> Duration.of(Long.parseLong(parts.group(1)), unit));
    }
    try {
      return word.contains("-") ? Optional.empty() : Optional.of(Duration.parse(word));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
