package dev.certrealm.x509;

import dev.certrealm.diagnostics.Internal;
import dev.certrealm.input.InputException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;

/** A key entry of a store. It is decrypted only on demand, which a trust store never makes. */
@Internal
public final class StoredKey {
  private final String alias;
  private final List<X509Certificate> chain;
  private final Lock lock;

  StoredKey(String alias, List<X509Certificate> chain, Lock lock) {
    this.alias = alias;
    this.chain = List.copyOf(chain);
    this.lock = lock;
  }

  /** Returns its name in the store or, where it has none, its number from 1. */
  public String alias() {
    return alias;
  }

  /** Returns its own certificate. */
  public X509Certificate certificate() {
    return chain.get(0);
  }

  /** Returns its own certificate and then its issuers. */
  public List<X509Certificate> chain() {
    return chain;
  }

  /** Decrypts the key; {@code passwordSetting} is named where the password is at fault. */
  public PrivateKey open(char[] password, String passwordSetting) throws InputException {
    try {
      return lock.open(password);
    } catch (Store.WrongPasswordException e) {
      throw new InputException(
          "the key's password is wrong",
          "set " + passwordSetting + " to it; if that is not set, the store's password is used");
    }
  }

  interface Lock {
    PrivateKey open(char[] password) throws InputException, Store.WrongPasswordException;
  }
}
