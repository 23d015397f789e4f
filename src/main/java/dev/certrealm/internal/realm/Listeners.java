package dev.certrealm.internal.realm;

import dev.certrealm.AuditEvent;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Those who are told of each result. What one throws is logged, and changes nothing. Thread-safe.
 */
public final class Listeners {
  private static final Logger LOG = LoggerFactory.getLogger(PkiAuthenticator.class);

  private final CopyOnWriteArrayList<Consumer<? super AuthenticationResult>> ofResults;
  private final List<Consumer<? super AuditEvent>> ofEvents;

  public Listeners(
      List<Consumer<? super AuthenticationResult>> ofResults,
      List<Consumer<? super AuditEvent>> ofEvents) {
    this.ofResults = new CopyOnWriteArrayList<>(ofResults);
    this.ofEvents = List.copyOf(ofEvents);
  }

  /** Adds one later, as meters are bound to an authenticator that is already built. */
  public void add(Consumer<? super AuthenticationResult> listener) {
    ofResults.addIfAbsent(listener);
  }

  boolean isEmpty() {
    return ofResults.isEmpty() && ofEvents.isEmpty();
  }

  boolean audits() {
    return !ofEvents.isEmpty();
  }

  void tell(AuthenticationResult result) {
    tell(ofResults, result);
  }

  void audit(AuditEvent event) {
    tell(ofEvents, event);
  }

  private static <T> void tell(List<Consumer<? super T>> listeners, T news) {
    for (Consumer<? super T> listener : listeners) {
      try {
        listener.accept(news);
      } catch (Throwable e) {
        LOG.warn("An authentication listener failed; the result stands", e);
      }
    }
  }
}
