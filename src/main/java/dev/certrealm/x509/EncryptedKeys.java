package dev.certrealm.x509;

import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.input.InputException;
import java.io.IOException;
import java.security.NoSuchAlgorithmException;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.openssl.jcajce.JcePEMDecryptorProviderBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.cryptacular.util.CodecUtil;

/**
 * Has Bouncy Castle decrypt private keys. Neither form has an integrity check, so whatever does not
 * decrypt to DER counts as a wrong password. No exception is passed on, lest it quote a key.
 */
final class EncryptedKeys {
  private static final String ENCRYPT_AGAIN = "encrypt it again with openssl pkey -aes256";
  private static final String TRADITIONAL_CIPHERS =
      "(DES|DES-EDE3?|AES-(128|192|256))-(CBC|CFB|OFB),(\\p{XDigit}{16}){1,2}";

  private EncryptedKeys() {}

  /** Decrypts PKCS#8. */
  static PrivateKeyInfo pkcs8(EncryptedPrivateKeyInfo encrypted, char[] password)
      throws InputException, Store.WrongPasswordException {
    return new PasswordCipher(encrypted.getEncryptionAlgorithm(), ENCRYPT_AGAIN)
        .decrypt(encrypted.getEncryptedData(), password, PrivateKeyInfo::getInstance);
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
    byte[] iv = CodecUtil.hex(cipherAndIv[1]);
    var decryptors = new JcePEMDecryptorProviderBuilder().setProvider(BouncyCastle.PROVIDER);
    for (char[] spelling : PasswordCipher.spellingsOf(password)) {
      try {
        return ASN1Sequence.getInstance(
            decryptors.build(spelling).get(cipherAndIv[0]).decrypt(encrypted, iv));
      } catch (IOException | OperatorCreationException | RuntimeException e) {
        if (e.getCause() instanceof NoSuchAlgorithmException) {
          throw PasswordCipher.unsupported(cipherAndIv[0], ENCRYPT_AGAIN);
        }
      } catch (LinkageError e) {
        throw BouncyCastleJars.doNotLink(e);
      }
    }
    throw new Store.WrongPasswordException(null);
  }
}
