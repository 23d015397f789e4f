package dev.certrealm.tls;

import static dev.certrealm.internal.cert.KeyPurposes.SERVER_AUTH;

import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.formats.CertificateFiles;
import dev.certrealm.internal.formats.Store;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.tls.TlsCertificate.Use;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a context's anchors come from: files, a store, or code. */
final class TrustSources {
  static final String AUTHORITIES = "certificate_authorities";
  static final String STORE = "truststore.path";

  private final List<Path> files = new ArrayList<>();
  private final List<X509Certificate> given = new ArrayList<>();
  private boolean hasAuthorities;
  private @Nullable ProtectedFile store;
  private List<X509Certificate> ofLoadedStore = List.of();

  void addAuthorities(List<Path> moreFiles, List<X509Certificate> moreGiven) {
    hasAuthorities = true;
    files.addAll(moreFiles);
    given.addAll(moreGiven);
  }

  void store(ProtectedFile file) {
    store = file;
    ofLoadedStore = List.of();
  }

  void store(List<X509Certificate> anchors) {
    store = null;
    ofLoadedStore = anchors;
  }

  private boolean hasStore() {
    return store != null || !ofLoadedStore.isEmpty();
  }

  boolean isSet() {
    return hasAuthorities || hasStore();
  }

  /** Returns the setting that holds the anchors, or would. */
  String key() {
    return hasStore() ? STORE : AUTHORITIES;
  }

  /** Returns a copy that later changes do not reach. */
  TrustSources copy() {
    TrustSources copy = new TrustSources();
    copy.addAuthorities(files, given);
    copy.hasAuthorities = hasAuthorities;
    copy.store = store;
    copy.ofLoadedStore = ofLoadedStore;
    return copy;
  }

  Stream<Path> files() {
    return Stream.concat(files.stream(), Stream.ofNullable(store).flatMap(ProtectedFile::files));
  }

  /** Checks the settings against each other, and reads nothing. */
  void check(Problems problems) {
    if (hasAuthorities && hasStore()) {
      problems.add(STORE, "it cannot be set together with " + AUTHORITIES, "keep one of the two");
    } else if (hasAuthorities && files.isEmpty() && given.isEmpty()) {
      problems.add(
          AUTHORITIES, "it is set but empty", "list at least one certificate, or remove it");
    }
  }

  List<TlsCertificate> load(Problems problems) {
    List<TlsCertificate> anchors = new ArrayList<>();
    Stream.concat(given.stream(), ofLoadedStore.stream())
        .forEach(each -> anchors.add(new TlsCertificate(each, Use.TRUSTED, null, null)));
    for (Path file : files) {
      try {
        CertificateFiles.read(file, SERVER_AUTH)
            .forEach(each -> anchors.add(new TlsCertificate(each, Use.TRUSTED, file, null)));
      } catch (InputException e) {
        e.report(problems, AUTHORITIES);
      }
    }
    try {
      anchors.addAll(store == null ? List.of() : anchorsIn(store, problems));
    } catch (InputException e) {
      e.report(problems, STORE);
    }
    return anchors;
  }

  private static List<TlsCertificate> anchorsIn(ProtectedFile file, Problems problems)
      throws InputException {
    Store store =
        Store.read(
            file.path(), file.password().read(), problems.nameOf("truststore.secure_password"));
    try {
      return store.anchors().stream()
          .map(
              each -> new TlsCertificate(each, Use.TRUSTED, file.path(), store.aliases().get(each)))
          .toList();
    } catch (InputException e) {
      throw e.within("cannot use " + file.path());
    }
  }
}
