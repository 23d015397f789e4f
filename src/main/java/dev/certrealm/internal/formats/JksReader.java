package dev.certrealm.internal.formats;

import dev.certrealm.internal.cert.JdkCertificates;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.UnrecoverableKeyException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Reads the JDK's own store formats. */
final class JksReader {
  private JksReader() {}

  static Store read(Block block, char[] password) throws InputException {
    try {
      KeyStore store = KeyStore.getInstance(block.kind().name());
      // The password is never null, which would turn the integrity check off.
      store.load(new ByteArrayInputStream(block.bytes()), password);
      List<X509Certificate> trusted = new ArrayList<>();
      List<StoredKey> keys = new ArrayList<>();
      Map<X509Certificate, String> aliases = new HashMap<>();
      for (String alias : new TreeSet<>(Collections.list(store.aliases()))) {
        Certificate[] chain = store.getCertificateChain(alias);
        if (store.isCertificateEntry(alias)) {
          X509Certificate certificate =
              JdkCertificates.first(store.getCertificate(alias).getEncoded());
          trusted.add(certificate);
          aliases.putIfAbsent(certificate, alias);
        } else if (chain != null && chain.length > 0) {
          List<X509Certificate> own = JdkCertificates.adopt(List.of(chain));
          keys.add(new StoredKey(alias, own, keyPassword -> key(store, alias, keyPassword)));
        }
      }
      return new Store(trusted, keys, aliases);
    } catch (CertificateException e) {
      // The JDK reads the entries before it checks the store's digest, so either may be at fault.
      throw new InputException(
          "an entry of the store is a certificate that Java does not accept: "
              + SafeText.quote(JdkCertificates.reasonOf(e)),
          "copy the store again, as binary; if it is intact, have that certificate issued without"
              + " the fault",
          e);
    } catch (IOException | GeneralSecurityException | RuntimeException e) {
      if (e.getCause() instanceof UnrecoverableKeyException) {
        throw new Store.WrongPasswordException(new IOException(e.getMessage()));
      }
      throw block.undecodable(e);
    }
  }

  private static PrivateKey key(KeyStore store, String alias, char[] password)
      throws InputException {
    try {
      return PrivateKeys.adopt((PrivateKey) store.getKey(alias, password));
    } catch (UnrecoverableKeyException e) {
      throw new Store.WrongPasswordException(null);
    } catch (GeneralSecurityException e) {
      throw new InputException("this JVM cannot decrypt it", "export the store again", e);
    }
  }
}
