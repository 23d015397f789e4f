package dev.certrealm.benchmark;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A root, one intermediate, and its clients as the bytes that a handshake brings. */
final class Population {
  // More than the JDK's CertificateFactory remembers, so that each client is really decoded.
  private static final int CLIENTS = 2048;

  final TestCa root;
  final TestCa issuer;
  private final CertificateFactory factory;
  private final byte[] issuerDer;
  private final List<byte[]> clients = new ArrayList<>();
  private int next;

  Population(KeyType keys) throws CertificateException {
    factory = CertificateFactory.getInstance("X.509");
    root = TestCa.root("CN=Root CA, O=Example").keyType(keys).issue();
    issuer = root.intermediate("CN=Issuing CA, O=Example").keyType(keys).issue();
    issuerDer = issuer.certificate().getEncoded();
    TestCertificate first = issuer.client("CN=first").keyType(keys).issue();
    for (int i = 0; i < CLIENTS; i++) {
      clients.add(client(i, first).certificate().getEncoded());
    }
  }

  static String subject(int number) {
    return "CN=user" + number + ", OU=Engineering, O=Example";
  }

  /** Issues a client. Making a key for each would take minutes, and no peer looks at it. */
  TestCertificate client(int number, TestCertificate keyHolder) {
    return issuer
        .client(subject(number))
        .email("user" + number + "@example.org")
        .keyPair(keyHolder.keyPair())
        .issue();
  }

  /** Decodes the next client's chain, as a TLS layer would. */
  X509Certificate[] nextChain() throws CertificateException {
    next = (next + 1) % CLIENTS;
    return new X509Certificate[] {decode(clients.get(next)), decode(issuerDer)};
  }

  Authenticated logInNext(PkiAuthenticator authenticator) throws CertificateException {
    return accepted(authenticator.authenticate(List.of(nextChain())));
  }

  static String pemOf(X509Certificate certificate) throws CertificateException {
    Base64.Encoder lines = Base64.getMimeEncoder(64, new byte[] {'\n'});
    return "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
        .formatted(lines.encodeToString(certificate.getEncoded()));
  }

  /** Returns that many CAs, which issue nothing. */
  static List<X509Certificate> otherCas(int count) {
    TestCa keyHolder = TestCa.create();
    return IntStream.range(0, count)
        .mapToObj(i -> TestCa.root("CN=Other CA " + i + ", O=Example").keyPair(keyHolder.keyPair()))
        .map(ca -> ca.issue().certificate())
        .toList();
  }

  /** Returns the text of a role_mapping.yml that gives that many users a role. */
  static String roleMapping(int users) {
    return IntStream.range(0, users)
        .mapToObj(i -> "  - " + subject(i) + "\n")
        .collect(Collectors.joining("", "staff:\n", ""));
  }

  /** Shows it a hundred other clients, since a cache of only a few is a plain map, and faster. */
  PkiAuthenticator crowd(PkiAuthenticator authenticator) throws CertificateException {
    for (int i = 0; i < 100; i++) {
      authenticator.authenticate(List.of(nextChain()));
    }
    return authenticator;
  }

  /** Starts a realm whose cache takes each answer, and has dropped it when that client returns. */
  PkiRealm.Builder forgetfulRealm() {
    return root.realm("staff").cacheTtl(Duration.ofMillis(1));
  }

  static Authenticated accepted(AuthenticationResult result) {
    if (result instanceof Authenticated user) {
      return user;
    }
    throw new IllegalStateException(result.toString());
  }

  private X509Certificate decode(byte[] der) throws CertificateException {
    return (X509Certificate) factory.generateCertificate(new ByteArrayInputStream(der));
  }
}
