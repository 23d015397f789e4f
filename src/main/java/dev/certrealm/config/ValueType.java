package dev.certrealm.config;

import dev.certrealm.internal.input.Durations;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Password;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * How the text of a setting becomes a value.
 *
 * @param name as the docs call it
 */
record ValueType<T>(String name, Parser<T> parser) {
  static final ValueType<String> TEXT = new ValueType<>("text", Value::word);
  static final ValueType<String> REGEX = new ValueType<>("regex", Value::text);
  static final ValueType<List<String>> LIST = new ValueType<>("list", Value::words);
  static final ValueType<Path> PATH = new ValueType<>("path", value -> value.path(value.word()));
  static final ValueType<List<Path>> PATHS = new ValueType<>("paths", ValueType::paths);
  static final ValueType<Integer> INTEGER = new ValueType<>("integer", ValueType::integer);
  static final ValueType<Integer> COUNT = new ValueType<>("count", ValueType::count);
  static final ValueType<Duration> DURATION = new ValueType<>("duration", ValueType::duration);
  // Zero stands for off.
  static final ValueType<Duration> INTERVAL =
      new ValueType<>("duration or off", ValueType::interval);
  static final ValueType<Password> SECRET = new ValueType<>("secret", Value::referencedSecret);
  static final ValueType<Password> PASSWORD = new ValueType<>("password", Value::secret);
  static final ValueType<Boolean> BOOLEAN =
      new ValueType<>("boolean", value -> choose(value, List.of("true", "false")).equals("true"));

  static ValueType<String> oneOf(String... choices) {
    return new ValueType<>("choice", value -> choose(value, List.of(choices)));
  }

  static <E extends Enum<E>> ValueType<E> oneOf(Class<E> type) {
    List<String> names =
        Arrays.stream(type.getEnumConstants())
            .map(constant -> constant.name().toLowerCase(Locale.ROOT))
            .toList();
    return new ValueType<>(
        "choice", value -> Enum.valueOf(type, choose(value, names).toUpperCase(Locale.ROOT)));
  }

  /** A list of constants, each written as {@code nameOf} gives it, in any letter case. */
  static <E> ValueType<List<E>> listOf(
      E[] choices, Function<E, String> nameOf, String ifUnknown, String advice) {
    return new ValueType<>(
        "list",
        value -> {
          List<E> chosen = new ArrayList<>();
          for (String word : value.words()) {
            chosen.add(
                Arrays.stream(choices)
                    .filter(choice -> nameOf.apply(choice).equalsIgnoreCase(word))
                    .findFirst()
                    .orElseThrow(() -> new InputException(ifUnknown, advice)));
          }
          return chosen;
        });
  }

  private static String choose(Value value, List<String> choices) throws InputException {
    return choices.stream()
        .filter(value.word()::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(() -> value.isNot("allowed here", "write " + String.join(" or ", choices)));
  }

  private static List<Path> paths(Value value) throws InputException {
    List<Path> paths = new ArrayList<>();
    for (String word : value.words()) {
      paths.add(value.path(word));
    }
    return paths;
  }

  private static int integer(Value value) throws InputException {
    try {
      return Integer.parseInt(value.word());
    } catch (NumberFormatException e) {
      throw value.isNot("a whole number", "write digits alone, up to 2147483647");
    }
  }

  private static int count(Value value) throws InputException {
    int count = integer(value);
    if (count < 0) {
      throw value.isNot("a count", "write 0 or more");
    }
    return count;
  }

  private static Duration interval(Value value) throws InputException {
    // Tools that know YAML 1.1 read a bare off as a boolean, and pass it on as false.
    if (value.word().equalsIgnoreCase("off") || value.word().equalsIgnoreCase("false")) {
      return Duration.ZERO;
    }
    Duration interval = duration(value);
    if (interval.toMillis() < 1) {
      throw value.isNot("a millisecond or more", "write a longer one, or off");
    }
    return interval;
  }

  private static Duration duration(Value value) throws InputException {
    String word = value.word();
    if (word.equals("0")) {
      return Duration.ZERO;
    }
    try {
      return Duration.ofNanos(
          Durations.parse(word)
              .orElseThrow(
                  () ->
                      value.isNot(
                          "a duration",
                          "write a whole number and ms, s, m, h or d, such as 20m, or ISO 8601's"
                              + " PT20M"))
              .toNanos());
    } catch (ArithmeticException e) {
      throw value.isNot("a duration of under 290 years", "write a shorter one");
    }
  }

  interface Parser<T> {
    T parse(Value value) throws InputException;
  }
}
