package dev.certrealm.internal.diagnostics;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A copy of an application's exception with secrets removed, so that it can be logged. Database
 * drivers quote their connection strings, for example.
 */
public final class Redacted extends Exception {
  private static final long serialVersionUID = 1L;
  private static final int MOST_CAUSES = 8;
  private static final Pattern SECRETS =
      Pattern.compile(
          "(?i)jdbc:.*|(?<=://)[^/\\s]*@|(?:password|passwd|pwd|secret|token)\\s*=.*",
          Pattern.DOTALL);

  private Redacted(Throwable original, @Nullable Redacted cause) {
    super(
        original.getClass().getName() + ": " + SafeText.escape(redact(Causes.messageOf(original))),
        cause);
    setStackTrace(original.getStackTrace());
  }

  /** Returns the exception and its first causes, with their types, messages and traces. */
  public static Redacted copyOf(Throwable failure) {
    List<Throwable> chain = Causes.worthTelling(failure);
    Redacted copy = null;
    for (int i = Math.min(chain.size(), MOST_CAUSES) - 1; i >= 0; i--) {
      copy = new Redacted(chain.get(i), copy);
    }
    return Objects.requireNonNull(copy);
  }

  private static String redact(String message) {
    return SECRETS.matcher(SafeText.shorten(message, 1000)).replaceAll("(withheld)");
  }
}
