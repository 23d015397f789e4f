package dev.certrealm.docs;

import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.testing.ProxyHeaders;
import dev.certrealm.testing.TestCa;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ProxiesExamplesTest {
  private final TestCa ca = TestCa.create();

  @Test
  void testing() throws IOException {
    PkiHandler handler =
        PkiHandler.builder(ca.authenticator(ca.realm("staff").allowDelegation(true)))
            .proxy(TrustedProxy.builder(ProxyFormat.ENVOY).trustedAddresses("127.0.0.2").build())
            .build();

    Map<String, String> headers = ProxyHeaders.of(ProxyFormat.ENVOY, ca.issue("CN=alice").chain());
    PkiRequest request =
        PkiRequest.builder("GET", "/")
            .headers(name -> Stream.ofNullable(headers.get(name)).toList())
            .peerAddress(InetAddress.getByName("127.0.0.2"))
            .build();
    assertThat(handler.authenticate(request)).isAuthenticatedAs("alice");
  }
}
