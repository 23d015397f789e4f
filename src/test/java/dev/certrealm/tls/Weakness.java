package dev.certrealm.tls;

import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.Quirk.Client;
import java.io.IOException;
import java.security.KeyPair;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.SSLParameters;

/** Where a path has a 1024-bit RSA key or a SHA-384 signature, for a policy to forbid. */
enum Weakness {
  NONE,
  CLIENT_KEY,
  CA_KEY,
  ANCHOR_KEY,
  CLIENT_SIGNATURE,
  CA_SIGNATURE;

  private static final KeyPair SHORT_KEY =
      TestCa.root("CN=Short", new Pki().clock).keyType(KeyType.RSA_1024).issue().keyPair();

  /** Shakes hands with such a client, and returns "admitted" or why the server refused it. */
  String outcome(Pki pki, Quirk quirk, String protocol, Consumer<SSLParameters> adjustment)
      throws Exception {
    CertificateBuilder<TestCa> anchor = TestCa.root("CN=Root", pki.clock);
    TestCa root = (this == ANCHOR_KEY ? anchor.keyPair(SHORT_KEY) : anchor).issue();
    Client client = quirk.issue(root, this::shape);
    // The client runs under the same policy, so the server uses a digest that none forbids.
    TestCertificate own = pki.ca.server().signatureAlgorithm("SHA512withECDSA").issue();
    TlsConfig tls =
        Quirk.allowAll(pki.presenting(own))
            .certificateAuthorities(List.of(root.certificate()))
            .supportedProtocols(protocol)
            .clientAuthentication(ClientAuthentication.REQUIRED)
            .build();
    try (Loopback server = new Loopback(tls.sslContext())) {
      SSLParameters parameters = server.listener().getSSLParameters();
      adjustment.accept(parameters);
      server.listener().setSSLParameters(parameters);
      IOException failure =
          server
              .connect(InsistentClient.sending(client.own(), client.chain()).getSocketFactory())
              .server()
              .failure();
      return failure == null ? "admitted" : failure.toString();
    }
  }

  private void shape(CertificateBuilder<?> certificate, boolean isCa) {
    if (this == (isCa ? CA_KEY : CLIENT_KEY)) {
      certificate.keyPair(SHORT_KEY);
    } else if (this == (isCa ? CA_SIGNATURE : CLIENT_SIGNATURE)) {
      certificate.signatureAlgorithm("SHA384withECDSA");
    }
  }
}
