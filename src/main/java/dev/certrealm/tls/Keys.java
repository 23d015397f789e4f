package dev.certrealm.tls;

import dev.certrealm.internal.cert.JdkCertificates;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.formats.KeyMatch;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.tls.TlsCertificate.Use;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStore.PasswordProtection;
import java.security.KeyStore.PrivateKeyEntry;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import org.jspecify.annotations.Nullable;

/** Gathers what a context presents, as one load reads it. */
final class Keys {
  private static final char[] IN_MEMORY = {};

  private final List<PrivateKeyEntry> entries = new ArrayList<>();
  final List<TlsCertificate> presented = new ArrayList<>();
  final List<TlsCertificate> trustedByDefault = new ArrayList<>();

  /** Adds a key with its chain, in any order. Fails unless one certificate is the key's own. */
  void add(
      PrivateKey key,
      List<X509Certificate> certificates,
      @Nullable Path file,
      @Nullable String alias)
      throws InputException {
    Optional<X509Certificate> own = KeyMatch.certificateOf(key, certificates);
    if (own.isEmpty()) {
      X509Certificate first = certificates.get(0);
      throw new InputException(
          "the %s key does not match the certificate %s%s, which is for another %s key"
              .formatted(
                  key.getAlgorithm(),
                  SafeText.quote(first.getSubjectX500Principal().toString()),
                  file == null ? "" : " in " + file,
                  first.getPublicKey().getAlgorithm()),
          "use the key that the certificate was issued for; a renewal may have changed only one");
    }
    List<X509Certificate> chain = inIssuingOrder(own.get(), certificates);
    entries.add(new PrivateKeyEntry(key, chain.toArray(X509Certificate[]::new)));
    for (X509Certificate each : chain) {
      presented.add(
          new TlsCertificate(each, each.equals(own.get()) ? Use.OWN : Use.CHAIN, file, alias));
    }
  }

  /** TLS 1.2 wants each issuer straight after what it issued (RFC 5246, 7.4.2). */
  private static List<X509Certificate> inIssuingOrder(
      X509Certificate own, List<X509Certificate> all) {
    List<X509Certificate> chain = new ArrayList<>(List.of(own));
    List<X509Certificate> rest =
        new ArrayList<>(all.stream().distinct().filter(each -> !each.equals(own)).toList());
    while (!rest.isEmpty()) {
      X509Certificate last = chain.get(chain.size() - 1);
      X509Certificate next =
          JdkCertificates.namedIssuers(last, rest).findFirst().orElse(rest.get(0));
      rest.remove(next);
      chain.add(next);
    }
    return chain;
  }

  /** Notes a certificate that is an anchor if no trust is set. */
  void trustByDefault(X509Certificate certificate, @Nullable Path file, @Nullable String alias) {
    trustedByDefault.add(new TlsCertificate(certificate, Use.TRUSTED, file, alias));
  }

  /** Returns the JDK's key managers, which choose among the keys. */
  List<KeyManager> managers(String algorithm, Problems problems) {
    try {
      // Unlike PKCS#12, JKS accepts a chain with unrelated certificates, and derives no key from
      // the password.
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      for (PrivateKeyEntry entry : entries) {
        store.setEntry(String.valueOf(store.size()), entry, new PasswordProtection(IN_MEMORY));
      }
      KeyManagerFactory factory = KeyManagerFactory.getInstance(algorithm);
      factory.init(store, IN_MEMORY);
      return List.of(factory.getKeyManagers());
    } catch (NoSuchAlgorithmException e) {
      problems.add(
          "keystore.algorithm",
          "this JVM has no key manager " + SafeText.quote(algorithm),
          "write SunX509 or PKIX");
    } catch (GeneralSecurityException | IOException e) {
      problems.add("", "this JVM's key manager cannot take the key", null, e, 0);
    }
    return List.of();
  }
}
