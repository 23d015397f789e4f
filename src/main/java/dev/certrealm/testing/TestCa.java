package dev.certrealm.testing;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.CRLReason;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import javax.net.ssl.SSLContext;

/**
 * A certificate authority in memory. Thread-safe, and usable with no test framework.
 *
 * <pre>{@code
 * TestCa ca = TestCa.create();
 * AuthenticationResult result = ca.authenticator().authenticate(ca.issue("CN=alice").chain());
 * }</pre>
 *
 * <p>Subjects are written as {@code pki_dn} prints them: {@code CN=alice, O=Example}.
 */
public final class TestCa {
  private final List<X509Certificate> chain;
  private final KeyPair keyPair;
  private final Clock clock;
  private final Revocations revocations = new Revocations();

  TestCa(List<X509Certificate> chain, KeyPair keyPair, Clock clock) {
    this.chain = List.copyOf(chain);
    this.keyPair = keyPair;
    this.clock = clock;
  }

  /** Returns a new root CA with a name of its own, on the system clock. */
  public static TestCa create() {
    return create(Clock.systemUTC());
  }

  /** Returns a new root CA with a name of its own. It issues and validates by the given clock. */
  public static TestCa create(Clock clock) {
    return root("CN=Test CA " + UUID.randomUUID(), clock).issue();
  }

  /** Starts a root CA on the system clock. */
  public static CertificateBuilder<TestCa> root(String subject) {
    return root(subject, Clock.systemUTC());
  }

  /** Starts a root CA. It issues and validates by the given clock. */
  public static CertificateBuilder<TestCa> root(String subject, Clock clock) {
    return CertificateBuilder.forCa(subject, null, Objects.requireNonNull(clock, "clock"));
  }

  /** Issues a client certificate with the defaults. */
  public TestCertificate issue(String subject) {
    return client(subject).issue();
  }

  /** Starts a client certificate, for clientAuth. */
  public CertificateBuilder<TestCertificate> client(String subject) {
    return CertificateBuilder.forEndEntity(subject, this, clock).extendedKeyUsage("clientAuth");
  }

  /** Starts a server certificate, for serverAuth at localhost, 127.0.0.1 and ::1. */
  public CertificateBuilder<TestCertificate> server() {
    return CertificateBuilder.forEndEntity("CN=localhost", this, clock)
        .extendedKeyUsage("serverAuth")
        .dnsName("localhost")
        .ipAddress("127.0.0.1")
        .ipAddress("::1");
  }

  /** Starts a CA below this one. */
  public CertificateBuilder<TestCa> intermediate(String subject) {
    return CertificateBuilder.forCa(subject, this, clock);
  }

  /** Starts a certificate from this CA for another CA's name and key. */
  public CertificateBuilder<TestCa> crossSign(TestCa other) {
    return intermediate("")
        .subject(other.certificate().getSubjectX500Principal())
        .keyPair(other.keyPair);
  }

  /** Revokes a certificate of this CA's as of now, for key compromise. */
  public void revoke(TestCertificate issued) {
    revoke(issued.certificate(), CRLReason.KEY_COMPROMISE);
  }

  /**
   * Revokes a certificate of this CA's as of now. Its later CRLs and OCSP answers say so. {@code
   * REMOVE_FROM_CRL} lifts a hold.
   */
  public void revoke(X509Certificate issued, CRLReason reason) {
    if (!issued.getIssuerX500Principal().equals(certificate().getSubjectX500Principal())) {
      throw new IllegalArgumentException(
          "'" + issued.getSubjectX500Principal() + "' was not issued by " + this);
    }
    Objects.requireNonNull(reason, "reason");
    revocations.put(new Revocations.Entry(issued.getSerialNumber(), clock.instant(), reason));
  }

  /** Starts a CRL of all that this CA has revoked. */
  public CrlBuilder crl() {
    return new CrlBuilder(this);
  }

  /** Starts an OCSP responder and CRL server for this CA on loopback. Close it after the test. */
  public TestResponder startResponder() {
    return new TestResponder(this);
  }

  Revocations revocations() {
    return revocations;
  }

  /** Returns this CA's certificate. */
  public X509Certificate certificate() {
    return chain.get(0);
  }

  /** Returns this CA's certificate and those above it; the root's is last. */
  public List<X509Certificate> chain() {
    return chain;
  }

  /** Returns the key pair. */
  public KeyPair keyPair() {
    return keyPair;
  }

  /** Returns the clock. */
  public Clock clock() {
    return clock;
  }

  /** Starts a realm that trusts this CA's root. */
  public PkiRealm.Builder realm(String name) {
    return PkiRealm.builder(name).certificateAuthorities(List.of(rootCertificate()));
  }

  /** Returns an authenticator with one realm, "test", that trusts this CA's root. */
  public PkiAuthenticator authenticator() {
    return authenticator(realm("test"));
  }

  /** Returns an authenticator over the given realms, on this CA's clock. */
  public PkiAuthenticator authenticator(PkiRealm.Builder... realms) {
    PkiAuthenticator.Builder authenticator = PkiAuthenticator.builder().clock(clock);
    for (PkiRealm.Builder realm : realms) {
      authenticator.realm(realm.build());
    }
    return authenticator.build();
  }

  /** Returns a context that presents a new {@link #server()} certificate and trusts the root. */
  public SSLContext serverContext() {
    return sslContext(server().issue());
  }

  /** Returns a context, for a client or a server, that presents this and trusts the root. */
  public SSLContext sslContext(TestCertificate presented) {
    return SslContexts.of(Objects.requireNonNull(presented), rootCertificate(), clock);
  }

  /** Returns a client's context that presents no certificate and trusts the root. */
  public SSLContext anonymousContext() {
    return SslContexts.of(null, rootCertificate(), clock);
  }

  /** Writes this CA's certificate as PEM, making the folder if need be, and returns the file. */
  public Path writePem(Path file) {
    return KeyFiles.writePem(file, List.of(certificate()));
  }

  /** Writes a PKCS#12 trust store with this CA's certificate, and returns the file. */
  public Path writePkcs12(Path file, String password) {
    return KeyFiles.writeStore(file, KeyFiles.trustStore(certificate()), password);
  }

  @Override
  public String toString() {
    return "TestCa[" + certificate().getSubjectX500Principal() + "]";
  }

  private X509Certificate rootCertificate() {
    return chain.get(chain.size() - 1);
  }
}
