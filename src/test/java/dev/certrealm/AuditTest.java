package dev.certrealm;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuditEvent.Arrival;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import javax.security.auth.x500.X500Principal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One event for each result, whichever way the chain came. */
class AuditTest {
  private static final InetAddress PEER = InetAddress.getLoopbackAddress();

  private final List<AuditEvent> events = new ArrayList<>();
  private SettingsFolder folder;
  private TestCertificate untrusted;

  @BeforeEach
  void writeCa(@TempDir Path path) {
    folder = new SettingsFolder(path);
    folder
        .loader()
        .auditListener(
            event -> {
              throw new IllegalStateException("broken");
            })
        .auditListener(events::add);
    untrusted = TestCa.root("CN=Other", folder.clock()).issue().issue("CN=mallory\\0Aforged line");
  }

  private PkiConfig load(String more) {
    folder.write("roles.yml", "delegate_pki: [CN=kibana]");
    return folder.load(
        staffRealm(
                "certificate_authorities: ca.pem",
                "delegation.enabled: true",
                "files.role_mapping: roles.yml")
            + "reload.interval: off\ndelegation.allowed_roles: delegate_pki\n"
            + more);
  }

  private static PkiRequest.Builder request(String header, String value) {
    return PkiRequest.builder("GET", "/")
        .peerAddress(PEER)
        .headers(name -> name.equalsIgnoreCase(header) ? List.of(value) : List.of());
  }

  private AuditEvent only(Arrival arrival) {
    assertThat(events).hasSize(1);
    assertThat(events.get(0).arrival()).isEqualTo(arrival);
    return events.remove(0);
  }

  @Test
  void rejectedClientsCertificateIsNamedOnOneLine() {
    AuthenticationResult result = load("").authenticator().authenticate(untrusted.chain());

    AuditEvent event = only(Arrival.HANDSHAKE);
    assertThat(event.result()).isSameAs(result);
    assertThat(event.subject()).hasValue(untrusted.certificate().getSubjectX500Principal());
    assertThat(event.issuer()).hasValue(new X500Principal("CN=Other"));
    assertThat(event.serialNumber()).hasValue(untrusted.certificate().getSerialNumber());
    assertThat(event.peerAddress()).isEmpty();
    assertThat(event.time()).isEqualTo(SettingsFolder.NOW);
    assertThat(event.duration()).isPositive();
    assertThat(event.toString()).contains("mallory").hasLineCount(1);
  }

  @Test
  void requestWithNoCertificateHasItsPeerAlone() {
    load("").handler().authenticate(request("None", "").build());

    AuditEvent event = only(Arrival.HANDSHAKE);
    assertThat(event.peerAddress()).hasValue(PEER);
    assertThat(event.subject()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"127.0.0.1, true", "192.0.2.1, false"})
  void forwardedCertificateIsNamedAndNotThePeersOwn(String proxy, boolean isAccepted)
      throws Exception {
    String header =
        ":" + Base64.getEncoder().encodeToString(folder.alice().certificate().getEncoded()) + ":";
    PkiConfig config = load("proxy: {format: rfc9440, trusted_addresses: " + proxy + "}");

    config
        .handler()
        .authenticate(request("Client-Cert", header).peerCertificates(untrusted.chain()).build());

    AuditEvent event = only(Arrival.PROXY);
    assertThat(event.result() instanceof Authenticated).isEqualTo(isAccepted);
    assertThat(event.subject()).hasValue(folder.alice().certificate().getSubjectX500Principal());
    assertThat(event.peerAddress()).hasValue(PEER);
  }

  @Test
  void delegationAndItsTokenAreToldApartAndTheTokenIsNotShown() {
    PkiConfig config = load("");
    config
        .delegation()
        .authenticate(Delegator.of("intern", "file", Set.of()), folder.alice().chain());
    assertThat(only(Arrival.DELEGATOR).serialNumber())
        .hasValue(folder.alice().certificate().getSerialNumber());
    String token =
        config
            .delegation()
            .issueToken(
                Delegator.of("kibana", "file", Set.of("delegate_pki")), folder.alice().chain())
            .token()
            .orElseThrow()
            .value();
    assertThat(only(Arrival.DELEGATOR).result()).isAuthenticated();

    config.handler().authenticate(request("Authorization", "Bearer " + token).build());

    AuditEvent event = only(Arrival.TOKEN);
    assertThat(event.result()).isAuthenticated();
    assertThat(event.peerAddress()).hasValue(PEER);
    assertThat(event.toString()).doesNotContain(token);
  }
}
