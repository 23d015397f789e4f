package dev.certrealm.x509;

import dev.certrealm.diagnostics.Internal;
import java.security.Provider;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/** Holds the library's one Bouncy Castle provider, which is never registered with the JVM. */
@Internal
public final class BouncyCastle {
  /** The provider. */
  public static final Provider PROVIDER = new BouncyCastleProvider();

  private BouncyCastle() {}
}
