package dev.certrealm.testing;

import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.List;
import org.bouncycastle.util.io.pem.PemObject;

/** A client's or a server's certificate, with its key. Immutable. */
public final class TestCertificate {
  private final List<X509Certificate> path;
  private final KeyPair keyPair;

  /** The path runs from this certificate to its root. */
  TestCertificate(List<X509Certificate> path, KeyPair keyPair) {
    this.path = List.copyOf(path);
    this.keyPair = keyPair;
  }

  /** Starts a self-signed client certificate, such as {@code pinned_certificates} lists. */
  public static CertificateBuilder<TestCertificate> selfSigned(String subject) {
    return selfSigned(subject, Clock.systemUTC());
  }

  /** Starts a self-signed client certificate whose dates go by the given clock. */
  public static CertificateBuilder<TestCertificate> selfSigned(String subject, Clock clock) {
    return CertificateBuilder.forEndEntity(subject, null, clock).extendedKeyUsage("clientAuth");
  }

  /** Returns the certificate. */
  public X509Certificate certificate() {
    return path.get(0);
  }

  /** Returns what its holder presents: the certificate, then the CAs above it but for the root. */
  public List<X509Certificate> chain() {
    return path.subList(0, Math.max(1, path.size() - 1));
  }

  /** Returns the key pair. */
  public KeyPair keyPair() {
    return keyPair;
  }

  /** Writes {@link #chain()} as PEM, making the folder if need be, and returns the file. */
  public Path writePem(Path file) {
    return KeyFiles.writePem(file, chain());
  }

  /** Writes the private key as unencrypted PKCS#8 PEM, and returns the file. */
  public Path writeKeyPem(Path file) {
    PemObject key = new PemObject("PRIVATE KEY", keyPair.getPrivate().getEncoded());
    return KeyFiles.writePem(file, List.of(key));
  }

  /** Writes the key and {@link #chain()} as a PKCS#12 store, and returns the file. */
  public Path writePkcs12(Path file, String password) {
    return KeyFiles.writeStore(file, KeyFiles.keyStore(this, password), password);
  }

  @Override
  public String toString() {
    return "TestCertificate[" + certificate().getSubjectX500Principal() + "]";
  }
}
