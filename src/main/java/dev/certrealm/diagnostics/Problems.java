package dev.certrealm.diagnostics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects what is wrong with settings, so that one exception reports it all. */
@Internal
public final class Problems {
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
    add(new Problem(nameOf(key), message, advice, cause, line));
  }

  /** Adds a problem as it stands. */
  public void add(Problem problem) {
    found.add(problem);
  }

  /** Returns how many there are so far. */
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
    return new ConfigurationException(source, found.stream().sorted(byLine).toList());
  }
}
