package dev.certrealm.diagnostics;

import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import java.io.Serializable;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** One thing that is wrong with the settings. Immutable. */
public final class Problem implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String setting;
  private final String message;
  private final @Nullable String advice;
  private final @Nullable Throwable cause;
  private final int line;

  static {
    Problems.NEW_PROBLEM.set(Problem::new);
  }

  private Problem(
      String setting,
      String message,
      @Nullable String advice,
      @Nullable Throwable cause,
      int line) {
    this.setting = SafeText.escape(setting);
    this.message = SafeText.escape(message);
    this.advice = advice == null ? null : SafeText.escape(advice);
    this.cause = cause;
    this.line = line;
  }

  /** Returns the setting as the user spelt it, or "" where the whole file is at fault. */
  public String setting() {
    return setting;
  }

  /** Returns the cause in plain words. */
  public String message() {
    return message;
  }

  /** Returns what to do, unless the message has said it. */
  public Optional<String> advice() {
    return Optional.ofNullable(advice);
  }

  /** Returns the setting's line in the settings file, counted from 1. */
  public OptionalInt line() {
    return line > 0 ? OptionalInt.of(line) : OptionalInt.empty();
  }

  /** Returns the exception behind the problem. */
  public Optional<Throwable> cause() {
    return Optional.ofNullable(cause);
  }

  @Override
  public String toString() {
    return (setting.isEmpty() ? "" : setting + ": ")
        + message
        + (line > 0 ? " (line " + line + ")" : "");
  }
}
