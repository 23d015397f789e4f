package dev.certrealm.diagnostics;

import java.util.Locale;

/** What is wrong with what a client presented. The message is always one printable line. */
@Internal
public record Fault(Reason reason, String message) {
  /** Escapes the message, so that no caller can forget to. */
  public Fault {
    message = SafeText.escape(message);
  }

  /** Returns a fault with a formatted message. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency for users.
  public static Fault of(Reason reason, String format, Object... arguments) {
    return new Fault(reason, String.format(Locale.ROOT, format, arguments));
  }
}
