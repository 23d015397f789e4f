package dev.certrealm.tls;

import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.util.List;

/** A CA with a server and a client, on a clock that is years from the real one. */
final class Pki {
  final TestClock clock = TestClock.at(SettingsFolder.NOW);
  final TestCa ca = TestCa.root("CN=Staff CA", clock).issue();
  final TestCa otherCa = TestCa.root("CN=Other CA", clock).issue();
  final TestCertificate server = ca.server().issue();
  final TestCertificate alice = ca.issue("CN=alice");

  TlsConfig.Builder blank() {
    return TlsConfig.builder("api").clock(clock);
  }

  TlsConfig.Builder presenting(TestCertificate own) {
    return blank().key(own.keyPair().getPrivate(), own.chain());
  }

  /** Starts a context that presents the server's certificate and trusts the CA. */
  TlsConfig.Builder server() {
    return presenting(server).certificateAuthorities(List.of(ca.certificate()));
  }

  /** Starts a context that has no key and trusts the CA. */
  TlsConfig.Builder client() {
    return blank().certificateAuthorities(List.of(ca.certificate()));
  }
}
