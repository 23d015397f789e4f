package dev.certrealm.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiRealm;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.TlsConfig;
import java.io.IOException;
import java.nio.file.Path;

/** A container on one of our TLS contexts, with a realm that knows of it only by the session. */
final class OpenConnection {
  final TlsConfig tls;
  final PkiFilter filter;
  private final Site site;
  private final Path authorities;

  OpenConnection(Site site, Path folder) {
    this.site = site;
    this.authorities = site.ca.writePem(folder.resolve("clients.pem"));
    TestCertificate server = site.ca.server().issue();
    this.tls =
        TlsConfig.builder("http")
            .key(server.keyPair().getPrivate(), server.chain())
            .certificateAuthorities(authorities)
            .clock(site.clock)
            .build();
    PkiRealm.Builder realm = PkiRealm.builder("staff").trustTlsLayer();
    this.filter =
        PkiFilter.builder(PkiHandler.builder(site.ca.authenticator(realm)).build())
            .trustContainerHandshake()
            .build();
  }

  /** A new connection would fail its handshake, so a 401 shows that the old one was used. */
  void requireThatItEndsWithItsCa(Browser alice, String path)
      throws IOException, InterruptedException {
    assertThat(alice.get(path).summary()).isEqualTo("200 alice");

    TestCa.create(site.clock).writePem(authorities);
    assertThat(tls.reload()).isEmpty();

    assertThat(alice.get(path).summary()).isEqualTo("401 UNTRUSTED_ISSUER");
  }
}
