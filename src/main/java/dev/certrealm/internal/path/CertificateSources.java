package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.formats.CertificateFiles;
import dev.certrealm.internal.formats.KeyStoreAnchors;
import dev.certrealm.internal.formats.Store;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Password;
import dev.certrealm.internal.path.ListedCertificate.Role;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** Where the certificates of one setting come from: files, a store, or code. */
public final class CertificateSources {
  private final String key;
  private final Role role;
  private final List<Source> sources = new ArrayList<>();
  private final List<LiveStore> liveStores = new ArrayList<>();
  private boolean isSet;

  CertificateSources(String key, Role role) {
    this.key = key;
    this.role = role;
  }

  /** Reads the OCSP signers in some files, or adds problems under the key. */
  public static List<ListedCertificate> ocspSigners(
      String key, List<Path> files, Problems problems) {
    CertificateSources sources = new CertificateSources(key, Role.OCSP_SIGNER);
    sources.addFiles(files);
    return sources.load(problems);
  }

  /** Adds files, which are read at {@link #load}. */
  public void addFiles(List<Path> files) {
    isSet = true;
    for (Path file : files) {
      sources.add(new Source(List.of(file), problems -> CertificateFiles.read(file)));
    }
  }

  public void add(Collection<? extends X509Certificate> certificates) {
    isSet = true;
    List<X509Certificate> copy = List.copyOf(certificates);
    if (!copy.isEmpty()) {
      sources.add(new Source(List.of(), problems -> copy));
    }
  }

  /** Adds a store's anchors. */
  public void addStore(Path file, Password password) {
    isSet = true;
    sources.add(
        new Source(
            password.filesWith(file).toList(),
            problems -> anchorsIn(file, password.read(), problems)));
  }

  /** Adds the anchors that a store holds at each {@link #load}. */
  public void addLive(LiveStore store) {
    isSet = true;
    liveStores.add(store);
    sources.add(new Source(List.of(), problems -> anchorsIn(store)));
  }

  /** Returns a number that grows whenever a live store is replaced. */
  long version() {
    return liveStores.stream().mapToLong(LiveStore::version).sum();
  }

  String key() {
    return key;
  }

  boolean isSet() {
    return isSet;
  }

  /** Returns a copy that later additions do not reach. */
  CertificateSources copy() {
    CertificateSources copy = new CertificateSources(key, role);
    copy.sources.addAll(sources);
    copy.liveStores.addAll(liveStores);
    copy.isSet = isSet;
    return copy;
  }

  Stream<Path> files() {
    return sources.stream().flatMap(source -> source.files().stream());
  }

  List<ListedCertificate> load(Problems problems) {
    if (isSet && sources.isEmpty()) {
      problems.add(key, "it is set but empty", "list at least one certificate, or remove it");
    }
    List<ListedCertificate> listed = new ArrayList<>();
    for (Source source : sources) {
      try {
        for (X509Certificate certificate : source.reader().read(problems)) {
          listed.add(new ListedCertificate(role, source.name(), ParsedCertificate.of(certificate)));
        }
      } catch (InputException e) {
        e.report(problems, key);
      } catch (FaultException e) {
        problems.add(key, "cannot use " + source.name() + ": " + e.getMessage(), null);
      }
    }
    return listed;
  }

  private static List<X509Certificate> anchorsIn(Path file, char[] password, Problems problems)
      throws InputException {
    Store store = Store.read(file, password, problems.nameOf("truststore.secure_password"));
    try {
      return store.anchors();
    } catch (InputException e) {
      throw e.within("cannot use " + file);
    }
  }

  private static List<X509Certificate> anchorsIn(LiveStore store) throws InputException {
    try {
      return KeyStoreAnchors.of(store.current());
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "the trust store of " + store.name() + " holds no trusted certificate",
          "add your CA to it; a PKCS#12 file also needs its password");
    }
  }

  private interface Reader {
    List<X509Certificate> read(Problems problems) throws InputException;
  }

  /** The first of the files holds the certificates. */
  private record Source(List<Path> files, Reader reader) {
    String name() {
      return files.isEmpty() ? ListedCertificate.IN_CODE : files.get(0).toString();
    }
  }
}
