package dev.certrealm.internal.signature;

import static dev.certrealm.internal.cert.DerValue.INTEGER;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;

import dev.certrealm.internal.cert.BouncyCastle;
import dev.certrealm.internal.cert.DerFields;
import dev.certrealm.internal.cert.DerOutput;
import dev.certrealm.internal.cert.DerValue;
import java.io.IOException;
import java.math.BigInteger;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Signature;
import java.security.interfaces.ECPublicKey;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picks the provider for ECDSA. Bouncy Castle is ten times faster than the JDK, and has the curves
 * that the JDK dropped, but it takes most of a second to start. So the JDK has the first turn until
 * it has started, which it does in the background once a process has shown that it needs the speed.
 */
final class Ecdsa {
  private static final int CHECKS_BEFORE_START = 16;

  // A provider that the application has put ahead of the JDK's.
  private static final @Nullable Provider INSTALLED = installed();
  private static final AtomicInteger CHECKS = new AtomicInteger();
  private static volatile boolean hasStarted;

  private Ecdsa() {}

  private static @Nullable Provider installed() {
    try {
      Provider first = Signature.getInstance("SHA256withECDSA").getProvider();
      return first.getName().equals("SunEC") ? null : first;
    } catch (NoSuchAlgorithmException e) {
      return null;
    }
  }

  /** Returns the provider whose answer is final. Starting it ends the JDK's turn. */
  static Provider provider() {
    Provider provider = INSTALLED == null ? BouncyCastle.PROVIDER : INSTALLED;
    if (!hasStarted) {
      hasStarted = true;
    }
    return provider;
  }

  /** Tells whether the JDK is to try this signature first. Only its "yes" counts. */
  static boolean isJdksTurn(byte[] signature, PublicKey key) {
    if (hasStarted || INSTALLED != null) {
      return false;
    }
    if (CHECKS.incrementAndGet() == CHECKS_BEFORE_START) {
      Thread starter = new Thread(null, Ecdsa::provider, "certrealm-start-provider", 0, false);
      starter.setDaemon(true);
      starter.start();
    }
    return key instanceof ECPublicKey ec && isWellFormed(signature, ec.getParams().getOrder());
  }

  /**
   * Tells whether it is the DER of two numbers from 1 to below the curve's order. Bouncy Castle
   * takes no other. The JDK takes some, and before 17.0.3 it took zeros for any key's signature.
   */
  static boolean isWellFormed(byte[] signature, BigInteger order) {
    try {
      DerFields fields = DerValue.of(signature).fields();
      BigInteger r = fields.next(INTEGER).integer();
      BigInteger s = fields.next(INTEGER).integer();
      return Stream.of(r, s).allMatch(each -> each.signum() > 0 && each.compareTo(order) < 0)
          && Arrays.equals(signature, DerOutput.encode(SEQUENCE, derOf(r), derOf(s)));
    } catch (IOException notDer) {
      return false;
    }
  }

  private static byte[] derOf(BigInteger number) {
    return DerOutput.encode(INTEGER, number.toByteArray());
  }
}
