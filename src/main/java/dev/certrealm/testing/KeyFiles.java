package dev.certrealm.testing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;

/** Puts certificates and keys into stores and files. */
final class KeyFiles {
  private KeyFiles() {}

  static Path writeStore(Path file, KeyStore store, String password) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      store.store(bytes, password.toCharArray());
    } catch (GeneralSecurityException | IOException e) {
      throw cannotStore(e);
    }
    return write(file, bytes.toByteArray());
  }

  static KeyStore keyStore(TestCertificate holder, String password) {
    try {
      KeyStore store = emptyStore();
      X509Certificate[] chain = holder.chain().toArray(X509Certificate[]::new);
      store.setKeyEntry("key", holder.keyPair().getPrivate(), password.toCharArray(), chain);
      return store;
    } catch (GeneralSecurityException | IOException e) {
      throw cannotStore(e);
    }
  }

  static KeyStore trustStore(X509Certificate certificate) {
    try {
      KeyStore store = emptyStore();
      store.setCertificateEntry("ca", certificate);
      return store;
    } catch (GeneralSecurityException | IOException e) {
      throw cannotStore(e);
    }
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }

  static Path writePem(Path file, List<?> objects) {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter pem = new JcaPEMWriter(text)) {
      for (Object object : objects) {
        pem.writeObject(object);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return write(file, text.toString().getBytes(US_ASCII));
  }

  static Path write(Path file, byte[] bytes) {
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + file, e);
    }
  }

  private static IllegalArgumentException cannotStore(Exception cause) {
    return new IllegalArgumentException(
        "the JDK cannot make this PKCS#12 store (JDK 17 needs an ASCII password)", cause);
  }
}
