package dev.certrealm.tls;

import java.security.GeneralSecurityException;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.TrustManager;

/**
 * Keeps one of the JDK's contexts for the material in force. Each reload gets a new one, since an
 * old one would resume sessions from its tickets, whatever its trust manager says by then.
 */
final class JsseContexts {
  private final Supplier<Material> material;
  private final TrustManager trustManager;
  private volatile Generation generation;

  JsseContexts(Supplier<Material> material, TrustManager trustManager) {
    this.material = material;
    this.trustManager = trustManager;
    Material first = material.get();
    this.generation = new Generation(first, create(first.keyManagers(), trustManager));
  }

  /** Returns a context with no keys and no trust, to ask what this JVM supports. */
  static SSLContext blank() {
    return create(List.of());
  }

  private static SSLContext create(List<KeyManager> keys, TrustManager... trust) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.toArray(KeyManager[]::new), trust, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM cannot make a TLS context", e);
    }
  }

  SSLContext current() {
    Generation last = generation;
    return last.isFor(material.get()) ? last.context() : renew();
  }

  private synchronized SSLContext renew() {
    Material now = material.get();
    if (!generation.isFor(now)) {
      SSLContext next = create(now.keyManagers(), trustManager);
      keepLimits(generation.context().getServerSessionContext(), next.getServerSessionContext());
      keepLimits(generation.context().getClientSessionContext(), next.getClientSessionContext());
      generation = new Generation(now, next);
    }
    return generation.context();
  }

  private static void keepLimits(SSLSessionContext from, SSLSessionContext to) {
    to.setSessionCacheSize(from.getSessionCacheSize());
    to.setSessionTimeout(from.getSessionTimeout());
  }

  private record Generation(Material material, SSLContext context) {
    @SuppressWarnings("ReferenceEquality") // A new object is the sign of a reload.
    boolean isFor(Material other) {
      return material == other;
    }
  }
}
