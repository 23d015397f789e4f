package dev.certrealm.internal.signature;

import dev.certrealm.internal.cert.BouncyCastle;
import dev.certrealm.internal.cert.KeyAlgorithm;
import dev.certrealm.internal.cert.SignatureAlgorithm;
import dev.certrealm.internal.cert.SignedData;
import dev.certrealm.internal.cert.SubjectKey;
import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.ProviderException;
import java.security.PublicKey;
import java.security.Security;
import java.security.Signature;
import java.security.SignatureException;
import java.security.interfaces.RSAPublicKey;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Has signatures checked by the fastest provider at hand. Thread-safe.
 *
 * @param chosen the application's own provider. What that lacks goes to the JVM's, and never to
 *     Bouncy Castle's, which a FIPS installation must not use.
 */
public record Verifier(@Nullable Provider chosen) {
  /** The verifier of an application that has no provider of its own. */
  public static final Verifier FASTEST = new Verifier(null);

  /** Tells whether the key made this signature, and may make one of its kind. */
  public boolean verifies(SignedData data, SubjectKey key) {
    return check(data, key) == Outcome.VALID;
  }

  /** Tells the same, and whether a "no" is certain. */
  public Outcome check(SignedData data, SubjectKey key) {
    SignatureAlgorithm algorithm = data.algorithm();
    if (AlgorithmPolicy.obstacle(algorithm, key).isPresent()
        || !AlgorithmPolicy.suits(algorithm, key)) {
      return Outcome.INVALID;
    }
    if (chosen == null
        && algorithm.key() == KeyAlgorithm.EC
        && Ecdsa.isJdksTurn(data.signature(), key.publicKey())
        && checkWith(null, data, key) == Outcome.VALID) {
      return Outcome.VALID;
    }
    return checkWith(firstFor(algorithm), data, key);
  }

  /** Asks that provider, or the JVM's own if it is null or lacks what is needed. */
  private static Outcome checkWith(@Nullable Provider first, SignedData data, SubjectKey key) {
    try {
      Signature signature = start(first, data.algorithm(), key);
      data.content().writeTo(new Input(signature));
      return signature.verify(data.signature()) ? Outcome.VALID : Outcome.INVALID;
    } catch (ProviderException e) {
      return Outcome.OUTAGE;
    } catch (GeneralSecurityException | IOException | RuntimeException e) {
      return isForAnotherSize(data.signature(), key) ? Outcome.INVALID : Outcome.UNCERTAIN;
    }
  }

  /** Says so if no provider that we would ask has this algorithm. */
  public Optional<String> lackOf(SignatureAlgorithm algorithm) {
    Provider first = firstFor(algorithm);
    if ((first != null && has(first, algorithm)) || isInstalled(algorithm)) {
      return Optional.empty();
    }
    return Optional.of(
        "it is signed with %s, which no security provider here has".formatted(algorithm));
  }

  /**
   * The JDK throws for these, which are common while a CA moves to a longer key. One that is only a
   * few bytes short may have lost its leading zeros, and some providers take that.
   */
  private static boolean isForAnotherSize(byte[] signature, SubjectKey key) {
    return key.publicKey() instanceof RSAPublicKey rsa
        && Math.abs(signature.length - rsa.getModulus().bitLength() / Byte.SIZE) > 8;
  }

  private static Signature start(
      @Nullable Provider first, SignatureAlgorithm algorithm, SubjectKey key)
      throws GeneralSecurityException {
    if (first == null) {
      return start(Signature.getInstance(algorithm.name()), algorithm, key.publicKey());
    }
    try {
      return start(
          Signature.getInstance(algorithm.name(), first), algorithm, key.publicKeyFor(first));
    } catch (NoSuchAlgorithmException
        | InvalidKeyException
        | InvalidAlgorithmParameterException lacking) {
      return start(Signature.getInstance(algorithm.name()), algorithm, key.publicKey());
    }
  }

  /** The parameters come first, so that the JVM picks a provider that takes them. */
  private static Signature start(Signature signature, SignatureAlgorithm algorithm, PublicKey key)
      throws InvalidAlgorithmParameterException, InvalidKeyException {
    if (algorithm.pss() != null) {
      signature.setParameter(algorithm.pss());
    }
    signature.initVerify(key);
    return signature;
  }

  /** Returns the provider to ask before the JVM's own order of providers, if there is one. */
  private @Nullable Provider firstFor(SignatureAlgorithm algorithm) {
    if (chosen != null) {
      return chosen;
    }
    return switch (algorithm.key()) {
      case EC -> Ecdsa.provider();
      case ED25519, ED448 -> BouncyCastle.PROVIDER;
      case ML_DSA_44, ML_DSA_65, ML_DSA_87 -> isInstalled(algorithm) ? null : BouncyCastle.PROVIDER;
      default -> null;
    };
  }

  private static boolean isInstalled(SignatureAlgorithm algorithm) {
    return Stream.of(Security.getProviders()).anyMatch(provider -> has(provider, algorithm));
  }

  private static boolean has(Provider provider, SignatureAlgorithm algorithm) {
    return provider.getService("Signature", algorithm.name()) != null;
  }

  /** How the check of a signature ended. */
  public enum Outcome {
    VALID,
    INVALID,
    /** There is no provider, or it threw what may mean a malformed signature or its own trouble. */
    UNCERTAIN,
    /** The provider said that the trouble is its own. */
    OUTAGE
  }

  /** Feeds the signed bytes to a signature. */
  private static final class Input extends OutputStream {
    private final Signature signature;

    Input(Signature signature) {
      this.signature = signature;
    }

    @Override
    public void write(int one) throws IOException {
      write(new byte[] {(byte) one}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      try {
        signature.update(bytes, offset, length);
      } catch (SignatureException e) {
        throw new IOException(e);
      }
    }
  }
}
