package dev.certrealm.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemObjectGenerator;

/** The targets' certificates and folder. They are the same at each start, so a finding repeats. */
final class Pki {
  static final String PASSWORD = "sesame";
  static final String POLICY = "1.3.6.1.4.1.32473.1";

  final Clock clock = TestClock.at(Instant.parse("2030-06-01T12:00:00Z"));
  final Path folder;
  final TestCa root;
  final TestCa issuer;
  final TestCertificate alice;

  Pki(Path folder) throws GeneralSecurityException {
    this.folder = folder;
    // At the JDK's usual counts, a run would do little but hash passwords.
    for (String count : List.of("keyPbe", "certPbe", "mac")) {
      System.setProperty("keystore.pkcs12." + count + "IterationCount", "1");
    }
    root = fixed(TestCa.root("CN=Root, O=Example", clock), 1).issue();
    issuer = fixed(root.intermediate("CN=Staff CA, O=Example"), 2).issue();
    alice = client(issuer).issue();
  }

  /** A client with every kind of name that a realm reads. */
  static CertificateBuilder<TestCertificate> client(TestCa ca) throws GeneralSecurityException {
    return fixed(ca.client("CN=alice, OU=Engineering, O=Example"), 3)
        .dnsName("alice.example.com")
        .email("alice@example.com")
        .uri("spiffe://example.com/alice")
        .upn("alice@example.com")
        .ipAddress("192.0.2.1")
        .policies(POLICY);
  }

  /** Leaves nothing to chance: the key comes from the number, and Ed25519 signs without a nonce. */
  static <T> CertificateBuilder<T> fixed(CertificateBuilder<T> builder, int number)
      throws GeneralSecurityException {
    SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
    random.setSeed(number);
    KeyPairGenerator keys = KeyPairGenerator.getInstance("Ed25519");
    keys.initialize(255, random);
    return builder.keyPair(keys.generateKeyPair()).serialNumber(BigInteger.valueOf(number));
  }

  PkiAuthenticator.Builder authenticator(PkiRealm.Builder... realms) {
    PkiAuthenticator.Builder builder =
        PkiAuthenticator.builder().clock(clock).signatureProvider(new AnySignature());
    for (PkiRealm.Builder realm : realms) {
      // With a cache, an input would take another way the second time, and fill the heap.
      builder.realm(realm.cacheMaxUsers(0).build());
    }
    return builder;
  }

  boolean admitsAlice(PkiRealm.Builder realm) {
    return Outcomes.isAccepted(authenticator(realm).build().authenticate(alice.chain()));
  }

  Path write(String name, byte[] content) throws IOException {
    return Files.write(folder.resolve(name), content);
  }

  static byte[] pem(String label, byte[] der) throws IOException {
    return pem(new PemObject(label, der));
  }

  static byte[] pem(PemObjectGenerator object) throws IOException {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
      writer.writeObject(object);
    }
    return text.toString().getBytes(UTF_8);
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    Stream.of(parts).forEach(joined::writeBytes);
    return joined.toByteArray();
  }
}
