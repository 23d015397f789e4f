package dev.certrealm.internal.formats;

import dev.certrealm.internal.input.InputException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;

/**
 * A key entry of a store. It is decrypted only on demand, so a trust store needs no key password.
 *
 * @param alias its name in the store or, where it has none, its number from 1
 * @param chain its own certificate and then its issuers
 */
public record StoredKey(String alias, List<X509Certificate> chain, Decryptor decryptor) {
  public StoredKey {
    chain = List.copyOf(chain);
  }

  /** Returns its own certificate. */
  public X509Certificate certificate() {
    return chain.get(0);
  }

  /** Decrypts the key; {@code passwordSetting} is named where the password is at fault. */
  public PrivateKey open(char[] password, String passwordSetting) throws InputException {
    try {
      return decryptor.decrypt(password);
    } catch (Store.WrongPasswordException e) {
      throw new InputException(
          "the key's password is wrong",
          "set " + passwordSetting + " to it; if that is not set, the store's password is used");
    }
  }

  interface Decryptor {
    PrivateKey decrypt(char[] password) throws InputException;
  }
}
