package dev.certrealm.internal.formats;

import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Finds the trust anchors in a {@link KeyStore} that the application has opened. */
public final class KeyStoreAnchors {
  private KeyStoreAnchors() {}

  /**
   * Returns the trusted entries and, beside those, each key's own certificate, as {@link
   * Store#anchors()} does for a file.
   *
   * @throws IllegalArgumentException if the store is not loaded, or has no trusted entry
   */
  public static List<X509Certificate> of(KeyStore store) {
    List<X509Certificate> anchors = new ArrayList<>();
    boolean hasTrustedEntry = false;
    try {
      for (String alias : Collections.list(store.aliases())) {
        if (store.getCertificate(alias) instanceof X509Certificate certificate) {
          anchors.add(certificate);
          hasTrustedEntry |= store.isCertificateEntry(alias);
        }
      }
    } catch (KeyStoreException e) {
      throw new IllegalArgumentException(
          "the KeyStore is not loaded; call its load method first", e);
    }
    if (!hasTrustedEntry) {
      throw new IllegalArgumentException(
          "the KeyStore holds no trusted certificate; add the CA with setCertificateEntry. A"
              + " PKCS#12 file shows its certificates only if it is loaded with its password");
    }
    return List.copyOf(anchors);
  }
}
