package dev.certrealm.internal.diagnostics;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.internal.Bridge;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Locale;

/** What is wrong with what a client presented. The message is always one printable line. */
public record Fault(Reason reason, String message) {
  public static final Bridge<RefusalMaker> NEW_REFUSAL = new Bridge<>(Refusal.class);

  /** Escapes the message, so that no caller can forget to. */
  public Fault {
    message = SafeText.escape(message);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency for users.
  public static Fault of(Reason reason, String format, Object... arguments) {
    return new Fault(reason, String.format(Locale.ROOT, format, arguments));
  }

  /** Returns it as one realm's refusal of a path, which must be immutable. */
  public Refusal asRefusal(String realm, List<X509Certificate> path) {
    return NEW_REFUSAL.get().make(realm, this, path);
  }

  /** The constructor of a {@link Refusal}. */
  public interface RefusalMaker {
    Refusal make(String realm, Fault fault, List<X509Certificate> path);
  }
}
