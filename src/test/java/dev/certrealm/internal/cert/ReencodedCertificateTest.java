package dev.certrealm.internal.cert;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The JDK verifies these, though the bytes, and so the fingerprint, are not the CA's. */
class ReencodedCertificateTest {
  private static final int SEQUENCE = 0x30;

  private final TestCa ca = TestCa.create(TestClock.at(SettingsFolder.NOW));
  private final byte[] der = Pem.der(ca.issue("CN=alice").certificate());

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void partWithALongerLengthIsMalformed(int changed) throws IOException {
    List<DerValue> parts = DerValue.of(der).children(SEQUENCE);
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    for (int i = 0; i < parts.size(); i++) {
      DerValue part = parts.get(i);
      content.writeBytes(i == changed ? value(part.tag(), 3, part.content()) : part.encoded());
    }

    assertThat(forward(value(SEQUENCE, 2, content.toByteArray()))).isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void wholeWithALongerLengthIsMalformed() throws IOException {
    byte[] content = DerValue.of(der).content();

    assertThat(forward(value(SEQUENCE, 2, content))).isAuthenticatedAs("alice");
    assertThat(forward(value(SEQUENCE, 3, content))).isRejectedFor(Reason.MALFORMED);
  }

  private static byte[] value(int tag, int lengthBytes, byte[] content) {
    byte[] length = ByteBuffer.allocate(Integer.BYTES).putInt(content.length).array();
    return ByteBuffer.allocate(2 + lengthBytes + content.length)
        .put((byte) tag)
        .put((byte) (0x80 | lengthBytes))
        .put(length, Integer.BYTES - lengthBytes, lengthBytes)
        .put(content)
        .array();
  }

  /** A header hands the bytes over as they are. */
  private AuthenticationResult forward(byte[] certificate) {
    return PkiHandler.builder(ca.authenticator(ca.realm("staff").allowDelegation(true)))
        .proxy(TrustedProxy.builder(ProxyFormat.CADDY).trustedAddresses("127.0.0.1", "::1").build())
        .build()
        .authenticate(
            PkiRequest.builder("GET", "/")
                .peerAddress(InetAddress.getLoopbackAddress())
                .headers(
                    Map.of(
                            "ssl-client-cert",
                            List.of(Base64.getEncoder().encodeToString(certificate)))
                        ::get)
                .build());
  }
}
