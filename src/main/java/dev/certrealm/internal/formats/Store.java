package dev.certrealm.internal.formats;

import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.InputFiles;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a JKS, JCEKS or PKCS#12 file holds, after its integrity check.
 *
 * @param trusted its trusted entries, and the certificates that belong to no key
 * @param keys the keys that have a certificate, still encrypted
 * @param aliases the names of the certificates that have one
 */
public record Store(
    List<X509Certificate> trusted, List<StoredKey> keys, Map<X509Certificate, String> aliases) {
  /** Opens a store of any type; {@code passwordSetting} is named where the password is at fault. */
  public static Store read(Path file, char[] password, String passwordSetting)
      throws InputException {
    return read(
        file,
        password,
        passwordSetting,
        "files of CA certificates belong in certificate_authorities");
  }

  /** Opens a store; {@code ifNoStore} says where a file of another kind belongs. */
  public static Store read(Path file, char[] password, String passwordSetting, String ifNoStore)
      throws InputException {
    byte[] bytes = InputFiles.read(file);
    try {
      Block block = Blocks.split(bytes).get(0);
      return switch (block.kind()) {
        case PKCS12 -> Pkcs12Reader.read(block, password, file);
        case JKS, JCEKS -> JksReader.read(block, password);
        case BCFKS, BKS ->
            throw new InputException(
                "it is "
                    + block.kind().description()
                    + ", and only JKS, JCEKS and PKCS#12 are read",
                "convert it with keytool -importkeystore -deststoretype PKCS12, giving Bouncy"
                    + " Castle's jar in -providerpath and its provider in -providerclass");
        default ->
            throw new InputException(
                "it holds " + block.kind().description() + ", not a JKS or PKCS#12 store",
                "name a store here; " + ifNoStore);
      };
    } catch (WrongPasswordException e) {
      String fact =
          password.length == 0 ? "it needs a password, and none is given" : "the password is wrong";
      throw new InputException(
              fact, "set " + passwordSetting + " to the store's password", e.getCause())
          .within("cannot open " + file);
    } catch (InputException e) {
      throw e.within("cannot open " + file);
    }
  }

  /** Returns the anchors: what is trusted and, only beside that, each key's own certificate. */
  public List<X509Certificate> anchors() throws InputException {
    if (trusted.isEmpty()) {
      throw keys.isEmpty()
          ? new InputException("it holds no certificate", "add the CA with keytool -importcert")
          : new InputException(
              "it holds a key and that key's chain, but no trusted certificate",
              "add the CA with keytool -importcert, or export the CA's certificate and list it in"
                  + " certificate_authorities");
    }
    return Stream.concat(trusted.stream(), keys.stream().map(StoredKey::certificate)).toList();
  }

  /** The integrity check or the decryption failed. */
  static final class WrongPasswordException extends InputException {
    private static final long serialVersionUID = 1L;

    WrongPasswordException(@Nullable Throwable cause) {
      super("the password is wrong", null, cause);
    }
  }
}
