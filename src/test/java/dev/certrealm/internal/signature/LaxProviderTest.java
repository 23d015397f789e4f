package dev.certrealm.internal.signature;

import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.security.Key;
import java.security.KeyFactorySpi;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Security;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.KeySpec;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bounds on an RSA key hold where the first provider, unlike the JDK's, has none. */
class LaxProviderTest {
  private final TestCa ca = TestCa.create(TestClock.at(SettingsFolder.NOW));

  @ParameterizedTest
  @CsvSource({"2048, 1, false", "2048, 2, false", "2048, 3, true", "16385, 3, false"})
  void rsaKeyHasAnExponentFromThreeAndAtMost16384Bits(int bits, int exponent, boolean passes) {
    AnyNumbers key = new AnyNumbers(BigInteger.ONE.setBit(bits - 1), BigInteger.valueOf(exponent));

    AuthenticationResult result = logInWith(key);

    if (passes) {
      assertThat(result).isAuthenticated();
    } else {
      assertThat(result).isRejectedFor(Reason.WEAK_ALGORITHM);
    }
  }

  private AuthenticationResult logInWith(PublicKey key) {
    Provider lax = new Lax(key);
    Security.insertProviderAt(lax, 1);
    try {
      KeyPair keys = new KeyPair(key, ca.keyPair().getPrivate());
      return ca.authenticator().authenticate(ca.client("CN=alice").keyPair(keys).issue().chain());
    } finally {
      Security.removeProvider(lax.getName());
    }
  }

  private record AnyNumbers(BigInteger getModulus, BigInteger getPublicExponent)
      implements RSAPublicKey {
    @Override
    public String getAlgorithm() {
      return "RSA";
    }

    @Override
    public String getFormat() {
      return "X.509";
    }

    @Override
    public byte[] getEncoded() {
      return Der.of(
          new SubjectPublicKeyInfo(
              new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE),
              Der.of(new org.bouncycastle.asn1.pkcs.RSAPublicKey(getModulus, getPublicExponent))));
    }
  }

  /** Reads every RSA key as the one that it was given. */
  private static final class Lax extends Provider {
    private static final long serialVersionUID = 1L;

    Lax(PublicKey key) {
      super("Lax", "1", "for tests");
      putService(
          new Service(this, "KeyFactory", "RSA", Factory.class.getName(), null, null) {
            @Override
            public Object newInstance(Object parameter) {
              return new Factory(key);
            }
          });
    }
  }

  private static final class Factory extends KeyFactorySpi {
    private final PublicKey key;

    Factory(PublicKey key) {
      this.key = key;
    }

    @Override
    protected PublicKey engineGeneratePublic(KeySpec spec) {
      return key;
    }

    @Override
    protected PrivateKey engineGeneratePrivate(KeySpec spec) {
      throw new UnsupportedOperationException();
    }

    @Override
    protected <T extends KeySpec> T engineGetKeySpec(Key given, Class<T> type) {
      throw new UnsupportedOperationException();
    }

    @Override
    protected Key engineTranslateKey(Key given) {
      throw new UnsupportedOperationException();
    }
  }
}
