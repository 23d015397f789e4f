package dev.certrealm.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.certrealm.internal.cert.BouncyCastle;
import dev.certrealm.internal.cert.BouncyCastleJars;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.CharBuffer;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.misc.ScryptParams;
import org.bouncycastle.asn1.pkcs.KeyDerivationFunc;
import org.bouncycastle.asn1.pkcs.PBES2Parameters;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.openssl.jcajce.JcePEMDecryptorProviderBuilder;
import org.bouncycastle.operator.InputDecryptor;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;
import org.cryptacular.util.ByteUtil;
import org.cryptacular.util.CodecUtil;

/**
 * Has Bouncy Castle decrypt a key or a part of a store: PBES2 with PBKDF2 or scrypt, PBES1, one of
 * PKCS#12's schemes, or OpenSSL's traditional form. None has an integrity check, so whatever does
 * not decrypt to the expected DER counts as a wrong password. No exception is passed on, since it
 * might quote a key.
 *
 * @param remedy the advice for a scheme that cannot be used
 */
record PasswordCipher(AlgorithmIdentifier scheme, String remedy) {
  static final String ENCRYPT_AGAIN = "encrypt it again with openssl pkey -aes256";
  private static final String TRADITIONAL_CIPHERS =
      "(DES|DES-EDE3?|AES-(128|192|256))-(CBC|CFB|OFB),(\\p{XDigit}{16}){1,2}";
  private static final String SCRYPT = "1.3.6.1.4.1.11591.4.11";
  private static final BigInteger MOST_SCRYPT_BYTES = BigInteger.valueOf(32L << 20);

  /** Returns the encodings of a password to try, since tools turn it into bytes differently. */
  static List<char[]> spellingsOf(char[] password) {
    // Tools differ on whether an empty password has a terminator.
    if (password.length == 0) {
      return List.of(new char[1], password);
    }
    // In the old schemes OpenSSL takes UTF-8's bytes, and Bouncy Castle a byte for each character.
    char[] bytewise =
        new String(ByteUtil.toBytes(CharBuffer.wrap(password)), ISO_8859_1).toCharArray();
    return Arrays.equals(bytewise, password) ? List.of(password) : List.of(password, bytewise);
  }

  /** Returns what {@code decoder} makes of the plain text; it throws if that is not its kind. */
  <T> T decrypt(byte[] encrypted, char[] password, Function<ASN1Sequence, T> decoder)
      throws InputException {
    requireAffordable();
    boolean isSupported = false;
    for (char[] spelling : spellingsOf(password)) {
      try {
        InputDecryptor decryptor =
            new JcePKCSPBEInputDecryptorProviderBuilder()
                .setProvider(BouncyCastle.PROVIDER)
                .build(spelling)
                .get(scheme);
        isSupported = true;
        try (InputStream plain = decryptor.getInputStream(new ByteArrayInputStream(encrypted))) {
          return decoder.apply(ASN1Sequence.getInstance(plain.readAllBytes()));
        }
      } catch (IOException | OperatorCreationException | RuntimeException e) {
        // Another spelling may do.
      } catch (LinkageError e) {
        throw BouncyCastleJars.doNotLink(e);
      }
    }
    if (isSupported) {
      throw new Store.WrongPasswordException(null);
    }
    throw unsupported(name(), remedy);
  }

  /** Decrypts a key in OpenSSL's traditional form, given its DEK-Info header. */
  static ASN1Sequence decryptTraditional(byte[] encrypted, String header, char[] password)
      throws InputException {
    String[] cipherAndIv = header.split(",", 2);
    if (!header.matches(TRADITIONAL_CIPHERS)) {
      String cipher = cipherAndIv[0].matches("[A-Z0-9-]{1,24}") ? cipherAndIv[0] : "?";
      throw new InputException(
          "its DEK-Info header, for the cipher " + SafeText.quote(cipher) + ", is not supported",
          ENCRYPT_AGAIN);
    }
    byte[] iv = CodecUtil.hex(cipherAndIv[1]);
    var decryptors = new JcePEMDecryptorProviderBuilder().setProvider(BouncyCastle.PROVIDER);
    for (char[] spelling : spellingsOf(password)) {
      try {
        return ASN1Sequence.getInstance(
            decryptors.build(spelling).get(cipherAndIv[0]).decrypt(encrypted, iv));
      } catch (IOException | OperatorCreationException | RuntimeException e) {
        if (e.getCause() instanceof NoSuchAlgorithmException) {
          throw unsupported(cipherAndIv[0], ENCRYPT_AGAIN);
        }
      } catch (LinkageError e) {
        throw BouncyCastleJars.doNotLink(e);
      }
    }
    throw new Store.WrongPasswordException(null);
  }

  private static InputException unsupported(String cipher, String remedy) {
    return new InputException(
        "it is encrypted with " + cipher + ", which is not supported by " + BouncyCastleJars.name(),
        remedy);
  }

  /** A file says how much memory scrypt is to take. OpenSSL stops at the same limit. */
  private void requireAffordable() throws InputException {
    if (!isPbes2()) {
      return;
    }
    KeyDerivationFunc derivation = pbes2().getKeyDerivationFunc();
    if (derivation.getAlgorithm().getId().equals(SCRYPT)) {
      ScryptParams cost = ScryptParams.getInstance(derivation.getParameters());
      BigInteger bytes =
          cost.getCostParameter()
              .multiply(cost.getParallelizationParameter())
              .multiply(cost.getBlockSize())
              .shiftLeft(7);
      if (bytes.compareTo(MOST_SCRYPT_BYTES) > 0) {
        throw new InputException("its scrypt cost is over the limit of 32 MiB", remedy);
      }
    }
  }

  private String name() {
    if (!isPbes2()) {
      return StoreAlgorithms.nameOf(scheme.getAlgorithm());
    }
    KeyDerivationFunc derivation = pbes2().getKeyDerivationFunc();
    ASN1ObjectIdentifier source =
        derivation.getAlgorithm().equals(PKCSObjectIdentifiers.id_PBKDF2)
            ? PBKDF2Params.getInstance(derivation.getParameters()).getPrf().getAlgorithm()
            : derivation.getAlgorithm();
    return StoreAlgorithms.nameOf(pbes2().getEncryptionScheme().getAlgorithm())
        + " under a key from "
        + StoreAlgorithms.nameOf(source);
  }

  private boolean isPbes2() {
    return scheme.getAlgorithm().equals(PKCSObjectIdentifiers.id_PBES2);
  }

  private PBES2Parameters pbes2() {
    return PBES2Parameters.getInstance(scheme.getParameters());
  }
}
