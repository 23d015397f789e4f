package dev.certrealm.x509;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.input.InputException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.CharBuffer;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.misc.MiscObjectIdentifiers;
import org.bouncycastle.asn1.misc.ScryptParams;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.KeyDerivationFunc;
import org.bouncycastle.asn1.pkcs.PBES2Parameters;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.openssl.jcajce.JcePEMDecryptorProviderBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;

/**
 * Has Bouncy Castle decrypt private keys. Neither form has an integrity check, so whatever does not
 * decrypt to DER counts as a wrong password. No exception is passed on, lest it quote a key.
 */
final class EncryptedKeys {
  private static final String ENCRYPT_AGAIN = "encrypt it again with openssl pkey -aes256";
  private static final String TRADITIONAL_CIPHERS =
      "(DES|DES-EDE3?|AES-(128|192|256))-(CBC|CFB|OFB),(\\p{XDigit}{16}){1,2}";

  private static final BigInteger MOST_SCRYPT_BYTES = BigInteger.valueOf(32L << 20);

  private EncryptedKeys() {}

  /** Returns the ways in which Bouncy Castle may need a password, to derive what a tool did. */
  static List<char[]> spellingsOf(char[] password) {
    // Tools differ on whether an empty password has a terminator.
    if (password.length == 0) {
      return List.of(new char[1], password);
    }
    // In the old schemes OpenSSL takes UTF-8's bytes, and Bouncy Castle a byte for each character.
    char[] bytewise =
        ISO_8859_1.decode(UTF_8.encode(CharBuffer.wrap(password))).toString().toCharArray();
    return Arrays.equals(bytewise, password) ? List.of(password) : List.of(password, bytewise);
  }

  /** Decrypts PKCS#8: PBES2 with PBKDF2 or scrypt, PBES1, or one of PKCS#12's schemes. */
  static PrivateKeyInfo pkcs8(EncryptedPrivateKeyInfo encrypted, char[] password)
      throws InputException, Store.WrongPasswordException {
    requireAffordable(encrypted.getEncryptionAlgorithm());
    var decryptors =
        new JcePKCSPBEInputDecryptorProviderBuilder().setProvider(BouncyCastle.PROVIDER);
    for (char[] spelling : spellingsOf(password)) {
      try {
        return new PKCS8EncryptedPrivateKeyInfo(encrypted)
            .decryptPrivateKeyInfo(decryptors.build(spelling));
      } catch (PKCSException | RuntimeException e) {
        if (isUnknownScheme(e) && spelling.length > 0) {
          throw new InputException("it is encrypted in a way that is not supported", ENCRYPT_AGAIN);
        }
      }
    }
    throw new Store.WrongPasswordException(null);
  }

  /** A file says how much memory scrypt is to take. OpenSSL stops at the same limit. */
  private static void requireAffordable(AlgorithmIdentifier scheme) throws InputException {
    BigInteger bytes;
    try {
      KeyDerivationFunc derivation =
          PBES2Parameters.getInstance(scheme.getParameters()).getKeyDerivationFunc();
      if (!derivation.getAlgorithm().equals(MiscObjectIdentifiers.id_scrypt)) {
        return;
      }
      ScryptParams cost = ScryptParams.getInstance(derivation.getParameters());
      bytes =
          cost.getCostParameter()
              .multiply(cost.getParallelizationParameter())
              .multiply(cost.getBlockSize())
              .shiftLeft(7);
    } catch (RuntimeException notPbes2) {
      return;
    }
    if (bytes.compareTo(MOST_SCRYPT_BYTES) > 0) {
      throw new InputException("its scrypt cost is over the limit of 32 MiB", ENCRYPT_AGAIN);
    }
  }

  private static boolean isUnknownScheme(Exception failure) {
    return failure.getCause() instanceof OperatorCreationException
        || failure.getCause() instanceof NoSuchAlgorithmException;
  }

  /** Decrypts a traditional key, given its DEK-Info header. */
  static ASN1Sequence traditional(byte[] encrypted, String header, char[] password)
      throws InputException, Store.WrongPasswordException {
    String[] cipherAndIv = header.split(",", 2);
    if (!header.matches(TRADITIONAL_CIPHERS)) {
      String cipher = cipherAndIv[0].matches("[A-Z0-9-]{1,24}") ? cipherAndIv[0] : "?";
      throw new InputException(
          "its DEK-Info header, for the cipher " + SafeText.quote(cipher) + ", is not supported",
          ENCRYPT_AGAIN);
    }
    try {
      return ASN1Sequence.getInstance(
          new JcePEMDecryptorProviderBuilder()
              .setProvider(BouncyCastle.PROVIDER)
              .build(password)
              .get(cipherAndIv[0])
              .decrypt(encrypted, HexFormat.of().parseHex(cipherAndIv[1])));
    } catch (IOException | OperatorCreationException | RuntimeException e) {
      throw new Store.WrongPasswordException(null);
    }
  }
}
