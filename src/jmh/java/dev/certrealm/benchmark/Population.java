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
import java.util.List;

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
