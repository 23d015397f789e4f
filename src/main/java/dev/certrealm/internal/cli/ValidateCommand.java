package dev.certrealm.internal.cli;

import dev.certrealm.PkiStatus;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.internal.config.Loaded;
import dev.certrealm.internal.input.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

@Command(
    name = "validate",
    description =
        "Loads the settings, and lists the realms, the TLS contexts and their certificates and"
            + " CRLs.",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {
      "0:the settings load",
      "1:something ends within the time of --fail-within",
      "2:bad settings or usage"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ValidateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ConfigOption settings;

  @Option(
      names = "--fail-within",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      description = "Exit with 1 if a listed certificate or CRL ends this soon, such as 30d.")
  private @Nullable Duration notice;

  @Option(names = Main.JSON, description = "Print one JSON object, for scripts.")
  private boolean json;

  @Override
  public Integer call() {
    Instant now = settings.clock().instant();
    Inventory inventory;
    List<String> unusable;
    try (PkiConfig config = settings.load()) {
      inventory = Inventory.of(Loaded.by(config), now);
      unusable =
          config.status().revocationSources().stream()
              .flatMap(source -> faultOf(source, now).stream())
              .toList();
    }
    List<String> ending =
        notice == null
            ? List.of()
            : Stream.concat(unusable.stream(), inventory.endingWithin(notice, now).stream())
                .toList();
    spec.commandLine()
        .getOut()
        .println(json ? JsonReport.of(inventory, ending) : TextReport.of(inventory, ending));
    return ending.isEmpty() ? Main.SUCCESS : Main.ENDING_SOON;
  }

  /** A CRL that is stale is left out, as the inventory names it. */
  private static Optional<String> faultOf(PkiStatus.RevocationSource source, Instant now) {
    if (source.age().isEmpty() && source.nextUpdate().isEmpty()) {
      return Optional.of(
          "realms.%s: %s gives no CRL: %s"
              .formatted(source.realm(), source.name(), source.lastFault().orElse("it timed out")));
    }
    return source.isFailing() && source.nextUpdate().filter(now::isAfter).isEmpty()
        ? Optional.of(source.toString())
        : Optional.empty();
  }

  static final class DurationConverter implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      try {
        return Durations.parse(text.equals("0") ? "0s" : text)
            .orElseThrow(
                () ->
                    new TypeConversionException(
                        "'"
                            + text
                            + "' is not a duration; write a whole number and s, m, h or d, such as"
                            + " 30d"));
      } catch (ArithmeticException e) {
        throw new TypeConversionException("'" + text + "' is too long; write a shorter time");
      }
    }
  }
}
