package dev.certrealm.internal.formats;

import dev.certrealm.internal.cert.BouncyCastleJars;
import dev.certrealm.internal.input.InputException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.SecretKeyFactory;
import javax.crypto.interfaces.PBEKey;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.pkcs.MacData;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;

/**
 * Checks the MAC of a PKCS#12 store: that of RFC 7292, appendix B, or PBMAC1 (RFC 9579). The JDK
 * computes it where it can. Bouncy Castle's own check is not used: it knows few digests, and wants
 * the optional NULL after a digest's OID, which Windows and cert-manager leave out.
 */
final class Pkcs12Mac {
  private static final String PBMAC1 = "1.2.840.113549.1.5.14";
  private static final String REMEDY = "export it again with openssl pkcs12 -export -macalg sha256";

  // No MAC covers the key's length. Whoever could set it to one byte could guess the key.
  private static final int SHORTEST_KEY = 16;
  private static final int LONGEST_KEY = 512;
  // Far above what any tool writes, but low enough that a hostile file cannot hang the start.
  private static final int MOST_ITERATIONS = 10_000_000;

  private Pkcs12Mac() {}

  /** Returns only if the password made this MAC of this content. */
  static void verify(MacData mac, byte[] content, char[] password) throws InputException {
    AlgorithmIdentifier algorithm = mac.getMac().getAlgorithmId();
    for (char[] spelling : PasswordCipher.spellingsOf(password)) {
      byte[] expected =
          algorithm.getAlgorithm().getId().equals(PBMAC1)
              ? pbmac1(ASN1Sequence.getInstance(algorithm.getParameters()), content, spelling)
              : classic(mac, content, spelling);
      if (MessageDigest.isEqual(expected, mac.getMac().getDigest())) {
        return;
      }
    }
    throw new Store.WrongPasswordException(null);
  }

  private static byte[] classic(MacData mac, byte[] content, char[] password)
      throws InputException {
    ASN1ObjectIdentifier algorithm = mac.getMac().getAlgorithmId().getAlgorithm();
    String digest = StoreAlgorithms.digest(algorithm).orElseThrow(() -> unsupported(algorithm));
    int iterations = iterations(mac.getIterationCount());
    try {
      Mac jdk = Mac.getInstance("HmacPBE" + digest);
      jdk.init(new Password(password, mac.getSalt(), iterations));
      return jdk.doFinal(content);
    } catch (GeneralSecurityException notInTheJdk) {
      return rareDigest(digest, algorithm).pkcs12Mac(password, mac.getSalt(), iterations, content);
    }
  }

  private static byte[] pbmac1(ASN1Sequence parameters, byte[] content, char[] password)
      throws InputException {
    byte[] key = key(AlgorithmIdentifier.getInstance(parameters.getObjectAt(0)), password);
    ASN1ObjectIdentifier hmac =
        AlgorithmIdentifier.getInstance(parameters.getObjectAt(1)).getAlgorithm();
    try {
      Mac mac = Mac.getInstance("Hmac" + digestOf(hmac));
      mac.init(new SecretKeySpec(key, mac.getAlgorithm()));
      return mac.doFinal(content);
    } catch (GeneralSecurityException e) {
      throw unsupported(hmac);
    }
  }

  private static byte[] key(AlgorithmIdentifier derivation, char[] password) throws InputException {
    if (!derivation.getAlgorithm().equals(PKCSObjectIdentifiers.id_PBKDF2)) {
      throw unsupported(derivation.getAlgorithm());
    }
    PBKDF2Params pbkdf2 = PBKDF2Params.getInstance(derivation.getParameters());
    BigInteger stated = Optional.ofNullable(pbkdf2.getKeyLength()).orElse(BigInteger.ZERO);
    int length = within(stated, SHORTEST_KEY, LONGEST_KEY, "key length in bytes");
    int iterations = iterations(pbkdf2.getIterationCount());
    ASN1ObjectIdentifier hmac = pbkdf2.getPrf().getAlgorithm();
    String digest = digestOf(hmac);
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmac" + digest)
          .generateSecret(new PBEKeySpec(password, pbkdf2.getSalt(), iterations, length * 8))
          .getEncoded();
    } catch (GeneralSecurityException | IllegalArgumentException notInTheJdk) {
      return rareDigest(digest, hmac).pbkdf2(password, pbkdf2.getSalt(), iterations, length);
    }
  }

  private static RareDigest rareDigest(String name, ASN1ObjectIdentifier algorithm)
      throws InputException {
    Optional<RareDigest> digest =
        BouncyCastleJars.isFips() ? Optional.empty() : RareDigest.named(name);
    return digest.orElseThrow(() -> unsupported(algorithm));
  }

  private static String digestOf(ASN1ObjectIdentifier hmac) throws InputException {
    return StoreAlgorithms.digestOfHmac(hmac).orElseThrow(() -> unsupported(hmac));
  }

  private static int iterations(BigInteger count) throws InputException {
    return within(count, 1, MOST_ITERATIONS, "iteration count");
  }

  private static int within(BigInteger value, int least, int most, String what)
      throws InputException {
    if (value.bitLength() >= Integer.SIZE || value.intValue() < least || value.intValue() > most) {
      throw new InputException(
          "its MAC's " + what + " is not from " + least + " to " + most, REMEDY);
    }
    return value.intValue();
  }

  private static InputException unsupported(ASN1ObjectIdentifier algorithm) {
    return new InputException(
        "its MAC uses "
            + StoreAlgorithms.nameOf(algorithm)
            + ", which is not supported for a store by this JVM or by "
            + BouncyCastleJars.name(),
        REMEDY);
  }

  /** The keys of JDK 17's own factory hold only ASCII passwords, though its MACs take any. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and hands out only copies.
  private record Password(char[] characters, byte[] salt, int iterations) implements PBEKey {

    @Override
    public char[] getPassword() {
      return characters.clone();
    }

    @Override
    public byte[] getSalt() {
      return salt.clone();
    }

    @Override
    public int getIterationCount() {
      return iterations;
    }

    @Override
    public String getAlgorithm() {
      return "PBE";
    }

    @Override
    public String getFormat() {
      return "RAW";
    }

    @Override
    public byte[] getEncoded() {
      throw new UnsupportedOperationException("a MAC must take the password's characters");
    }
  }
}
