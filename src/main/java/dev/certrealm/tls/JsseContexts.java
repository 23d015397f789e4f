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
  private Material source;
  private SSLContext context;

  JsseContexts(Supplier<Material> material, TrustManager trustManager) {
    this.material = material;
    this.trustManager = trustManager;
    this.source = material.get();
    this.context = create(source.keyManagers(), trustManager);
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

  @SuppressWarnings("ReferenceEquality") // A new object is the sign of a reload.
  synchronized SSLContext current() {
    Material now = material.get();
    if (now != source) {
      SSLContext next = create(now.keyManagers(), trustManager);
      keepLimits(context.getServerSessionContext(), next.getServerSessionContext());
      keepLimits(context.getClientSessionContext(), next.getClientSessionContext());
      source = now;
      context = next;
    }
    return context;
  }

  private static void keepLimits(SSLSessionContext from, SSLSessionContext to) {
    to.setSessionCacheSize(from.getSessionCacheSize());
    to.setSessionTimeout(from.getSessionTimeout());
  }
}
