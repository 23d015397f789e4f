package dev.certrealm.internal.diagnostics;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.Bridge;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Collects what is wrong with settings, so that one exception reports it all. */
public final class Problems {
  public static final Bridge<ProblemMaker> NEW_PROBLEM = new Bridge<>(Problem.class);
  public static final Bridge<BiFunction<String, List<Problem>, ConfigurationException>>
      NEW_EXCEPTION = new Bridge<>(ConfigurationException.class);

  private final String prefix;
  private final List<Problem> found = new ArrayList<>();

  /** Starts a collection whose keys are whole names. */
  public Problems() {
    this("");
  }

  /** Starts a collection whose keys are below {@code prefix}, such as {@code realms.staff}. */
  public Problems(String prefix) {
    this.prefix = prefix;
  }

  /** Returns the whole name of a key; that of the empty key is the prefix. */
  public String nameOf(String key) {
    return prefix.isEmpty() || key.isEmpty() ? prefix + key : prefix + "." + key;
  }

  /** Adds a problem that has no exception behind it. */
  public void add(String key, String message, @Nullable String advice) {
    add(key, message, advice, null, 0);
  }

  /** Adds a problem; {@code line} is 0 where it is not known. */
  public void add(
      String key, String message, @Nullable String advice, @Nullable Throwable cause, int line) {
    found.add(NEW_PROBLEM.get().make(nameOf(key), message, advice, cause, line));
  }

  public int count() {
    return found.size();
  }

  /** Throws if there is any problem; {@code source} says where the settings came from. */
  public void throwIfAny(String source) {
    if (!found.isEmpty()) {
      throw toException(source);
    }
  }

  /** Returns the exception that lists the problems, in the order of their lines. */
  public ConfigurationException toException(String source) {
    Comparator<Problem> byLine = Comparator.comparingInt(p -> p.line().orElse(Integer.MAX_VALUE));
    return NEW_EXCEPTION.get().apply(source, found.stream().sorted(byLine).toList());
  }

  /** The constructor of a {@link Problem}. */
  public interface ProblemMaker {
    Problem make(
        String setting,
        String message,
        @Nullable String advice,
        @Nullable Throwable cause,
        int line);
  }
}
