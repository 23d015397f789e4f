package dev.certrealm.internal.path;

import dev.certrealm.internal.input.Reloadable;
import java.time.Instant;
import java.util.List;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** One of our TLS contexts, as a realm that relies on it sees it. Thread-safe. */
public interface TlsLayer {
  /** The name under which a session holds the context that took its client's certificate. */
  String SESSION_KEY = TlsLayer.class.getName();

  /** Returns the context that took this session's client, if that was one of ours. */
  static @Nullable TlsLayer of(@Nullable SSLSession session) {
    return session != null && session.getValue(SESSION_KEY) instanceof TlsLayer layer
        ? layer
        : null;
  }

  /** Validates a client's chain against the context's current trust anchors and restrictions. */
  Verdict validate(ClientChain chain, Instant now);

  /** Returns its keys and trust, whose version grows whenever a verdict may have changed. */
  Reloadable<?> material();

  /** Says what a realm's rules admit that its handshakes refuse. */
  List<String> refusesOf(Trust realm);

  /** Returns its own certificates, and the trusted ones that the settings name. */
  List<HeldCertificate> certificates();
}
