package dev.certrealm.trust;

import dev.certrealm.diagnostics.Internal;
import java.time.Instant;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** One of our TLS contexts, as a realm that relies on it sees it. Thread-safe. */
@Internal
public interface TlsLayer {
  /** The name under which a session holds the context that took its client's certificate. */
  String SESSION_KEY = TlsLayer.class.getName();

  /** Returns the context that took this session's client, if that was one of ours. */
  static @Nullable TlsLayer of(@Nullable SSLSession session) {
    return session != null && session.getValue(SESSION_KEY) instanceof TlsLayer layer
        ? layer
        : null;
  }

  /** Judges a client's chain by the anchors and restrictions that it has now. */
  Verdict judge(PresentedChain chain, Instant now);

  /** Returns a number that grows whenever either of those changes. */
  long version();
}
