package dev.certrealm.internal.cert;

import java.security.Provider;

/**
 * Holds the library's one Bouncy Castle provider, which is never registered with the JVM. It is the
 * ordinary one or the FIPS one, whichever the application has.
 */
public final class BouncyCastle {
  public static final Provider PROVIDER = create();

  private BouncyCastle() {}

  private static Provider create() {
    try {
      return BouncyCastleJars.providerClass()
          .asSubclass(Provider.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "cannot start Bouncy Castle's provider; found " + BouncyCastleJars.versions(), e);
    }
  }
}
