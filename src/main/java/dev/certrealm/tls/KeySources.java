package dev.certrealm.tls;

import static dev.certrealm.internal.cert.KeyPurposes.SERVER_AUTH;

import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.formats.CertificateFiles;
import dev.certrealm.internal.formats.PrivateKeys;
import dev.certrealm.internal.formats.Store;
import dev.certrealm.internal.formats.StoredKey;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Password;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a context's keys come from: PEM files, a store, or code. */
final class KeySources {
  static final String CERTIFICATE = "certificate";
  static final String KEY = "key";
  static final String STORE = "keystore.path";

  @Nullable Path certificateFile;
  @Nullable ProtectedFile keyFile;
  @Nullable ProtectedFile store;
  Password storeKeyPassword = Password.NONE;
  @Nullable PrivateKey givenKey;
  List<X509Certificate> givenChain = List.of();

  boolean isSet() {
    return givenKey != null || files().findAny().isPresent();
  }

  /** Returns a copy that later changes do not reach. */
  KeySources copy() {
    KeySources copy = new KeySources();
    copy.certificateFile = certificateFile;
    copy.keyFile = keyFile;
    copy.store = store;
    copy.storeKeyPassword = storeKeyPassword;
    copy.givenKey = givenKey;
    copy.givenChain = givenChain;
    return copy;
  }

  Stream<Path> files() {
    return Stream.of(
            Stream.ofNullable(certificateFile),
            Stream.ofNullable(keyFile).flatMap(ProtectedFile::files),
            Stream.ofNullable(store).flatMap(ProtectedFile::files),
            Stream.ofNullable(store).map(ProtectedFile::path).flatMap(storeKeyPassword::filesWith))
        .flatMap(each -> each);
  }

  /** Returns the keys, which must not be used if this has added a problem. */
  Keys load(BiPredicate<String, X509Certificate> filter, Problems problems) {
    Keys keys = new Keys();
    boolean hasPem = certificateFile != null || keyFile != null;
    if (givenKey != null && (hasPem || store != null)) {
      problems.add(KEY, "a key is given both in code and in a file", "keep one of the two");
    } else if (store != null && hasPem) {
      problems.add(
          STORE,
          "it cannot be set together with certificate or key",
          "keep the store or the PEM files");
    } else if (certificateFile != null && keyFile == null) {
      problems.add(CERTIFICATE, "it is set, but key is not", "set key to its private key's file");
    } else if (keyFile != null && certificateFile == null) {
      problems.add(KEY, "it is set, but certificate is not", "set certificate to the key's chain");
    }
    loadPem(keys, problems);
    try {
      if (givenKey != null && givenChain.isEmpty()) {
        problems.add(KEY, "its chain is empty", "give at least the key's own certificate");
      } else if (givenKey != null) {
        keys.add(PrivateKeys.adopt(givenKey), givenChain, null, null);
        givenChain.forEach(each -> keys.trustByDefault(each, null, null));
      }
    } catch (InputException e) {
      e.report(problems, KEY);
    }
    try {
      if (store != null) {
        loadStore(store, filter, keys, problems);
      }
    } catch (InputException e) {
      e.report(problems, STORE);
    }
    return keys;
  }

  private void loadPem(Keys keys, Problems problems) {
    List<X509Certificate> chain = List.of();
    try {
      chain = certificateFile == null ? chain : CertificateFiles.read(certificateFile, SERVER_AUTH);
    } catch (InputException e) {
      e.report(problems, CERTIFICATE);
    }
    chain.forEach(each -> keys.trustByDefault(each, certificateFile, null));
    if (keyFile == null) {
      return;
    }
    PrivateKey key;
    try {
      key =
          PrivateKeys.read(
              keyFile.path(), keyFile.password().read(), problems.nameOf("secure_key_passphrase"));
    } catch (InputException e) {
      e.report(problems, KEY);
      return;
    }
    try {
      if (!chain.isEmpty()) {
        keys.add(key, chain, certificateFile, null);
      }
    } catch (InputException e) {
      e.within("cannot use " + keyFile.path()).report(problems, KEY);
    }
  }

  private void loadStore(
      ProtectedFile file, BiPredicate<String, X509Certificate> filter, Keys keys, Problems problems)
      throws InputException {
    Path path = file.path();
    char[] storePassword = file.password().read();
    char[] keyPassword = storeKeyPassword.read();
    String setting = problems.nameOf("keystore.secure_password");
    Store opened =
        Store.read(path, storePassword, setting, "PEM files belong in certificate and key");
    List<StoredKey> kept =
        opened.keys().stream().filter(key -> filter.test(key.alias(), key.certificate())).toList();
    if (kept.isEmpty()) {
      InputException none =
          opened.keys().isEmpty()
              ? new InputException(
                  "it holds no private key with its certificate",
                  "name the store with the key; one that holds only CAs belongs in truststore.path")
              : new InputException(
                  "the key-store filter keeps none of its keys",
                  "add a key that the application accepts");
      throw none.within("cannot use " + path);
    }
    opened.trusted().forEach(each -> keys.trustByDefault(each, path, opened.aliases().get(each)));
    kept.forEach(key -> keys.trustByDefault(key.certificate(), path, key.alias()));
    char[] password = keyPassword.length > 0 ? keyPassword : storePassword;
    for (StoredKey key : withoutCas(kept)) {
      try {
        PrivateKey secret = key.open(password, problems.nameOf("keystore.secure_key_password"));
        keys.add(secret, key.chain(), path, key.alias());
      } catch (InputException e) {
        e.within("cannot use the entry " + SafeText.quote(key.alias()) + " of " + path)
            .report(problems, STORE);
      }
    }
  }

  /**
   * Elasticsearch's generated http.p12 holds its CA's key too, which must not be presented to
   * peers.
   */
  private static List<StoredKey> withoutCas(List<StoredKey> keys) {
    List<StoredKey> others =
        keys.stream().filter(key -> key.certificate().getBasicConstraints() < 0).toList();
    return others.isEmpty() ? keys : others;
  }
}
