package dev.certrealm.internal.input;

import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import org.jspecify.annotations.Nullable;

/** A file or a value cannot be used. The message is in plain words, and holds no secret. */
public class InputException extends Exception {
  private static final long serialVersionUID = 1L;

  private final String fact;
  private final @Nullable String advice;

  public InputException(String fact, @Nullable String advice) {
    this(fact, advice, null);
  }

  /** Takes also the exception behind it, which must not quote the input. */
  public InputException(String fact, @Nullable String advice, @Nullable Throwable cause) {
    super(SafeText.escape(advice == null ? fact : fact + "; " + advice), cause);
    this.fact = fact;
    this.advice = advice;
  }

  /** Returns the same fault with its place, such as "cannot read ca.pem", in front. */
  public InputException within(String place) {
    return new InputException(place + ": " + fact, advice, getCause());
  }

  /** Returns the same fault with other advice. */
  InputException advising(String otherAdvice) {
    return new InputException(fact, otherAdvice, getCause());
  }

  /** Adds this to the problems of a setting. */
  public void report(Problems problems, String key) {
    report(problems, key, 0);
  }

  /** Adds this to the problems of a setting whose line is known. */
  public void report(Problems problems, String key, int line) {
    problems.add(key, fact, advice, getCause(), line);
  }
}
