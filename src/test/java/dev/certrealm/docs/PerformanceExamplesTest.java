package dev.certrealm.docs;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.testing.TestCa;
import java.security.Provider;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.Test;

class PerformanceExamplesTest {
  @Test
  void ownProvider() {
    TestCa ca = TestCa.create();
    PkiRealm staff = ca.realm("staff").build();
    Provider provider = new BouncyCastleProvider();

    PkiAuthenticator authenticator =
        PkiAuthenticator.builder().realm(staff).signatureProvider(provider).build();

    assertThat(authenticator.authenticate(ca.issue("CN=alice").chain())).isAuthenticatedAs("alice");
  }
}
