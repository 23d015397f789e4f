package dev.certrealm.internal.proxy;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.ProxyHeaders;
import dev.certrealm.testing.TestCertificate;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ProxySettingsTest {
  private static final String REALM =
      SettingsFolder.staffRealm("certificate_authorities: [ca.pem]", "delegation.enabled: true");

  private SettingsFolder folder;

  @BeforeEach
  void start(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @ParameterizedTest
  @EnumSource
  void eachFormatIsKnownByItsName(ProxyFormat format) {
    String name = format.name().toLowerCase(Locale.ROOT);

    assertThat(
            send(
                "format: " + name + ", trusted_addresses: [192.0.2.0/24]",
                ForwardedHeaders.defaultHeader(format),
                ProxyRig.valueOf(format, folder.alice().chain())))
        .isAuthenticatedAs("alice");
  }

  @Test
  void headerNamesReplaceTheDefaults() {
    String proxy =
        "format: haproxy, header: X-Cert, chain_header: X-Cas, trusted_addresses: 192.0.2.7";
    TestCertificate bob = folder.ca().intermediate("CN=Lower CA").issue().issue("CN=bob");
    Map<String, String> headers = ProxyHeaders.of(ProxyFormat.HAPROXY, bob.chain(), "a", "b");

    assertThat(send(proxy, "x-cert", headers.get("a"), "x-cas", headers.get("b")))
        .isAuthenticatedAs("bob");
    assertThat(send(proxy, "ssl-client-cert", headers.get("a")))
        .isRejectedFor(Reason.NO_CERTIFICATE);
  }

  @Test
  void envoyHopAndTrustedRolesAreRead() {
    folder.loader().roleMapper(user -> Set.of(user.principal()));
    String value = ProxyRig.valueOf(ProxyFormat.ENVOY, folder.alice().chain()) + ",Hash=00";
    try (PkiConfig config =
        folder.load(REALM + "proxy: {format: envoy, envoy_hop: 2, trusted_roles: [edge]}")) {
      PkiRequest.Builder request = ProxyRig.request(null, "x-forwarded-client-cert", value);

      assertThat(config.handler().authenticate(request.build()))
          .isRejectedFor(Reason.UNTRUSTED_PROXY);
      request.peerCertificates(folder.ca().issue("CN=edge").chain());
      assertThat(config.handler().authenticate(request.build())).isAuthenticatedAs("alice");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          format: nginx | format | nothing says who the proxy is
          trusted_roles: [a] | format | it is missing
          format: ngnix, trusted_roles: [a] | format | nginx
          format: nginx, trusted_addresses: [] | trusted_addresses | empty
          format: nginx, trusted_roles: [] | trusted_roles | empty
          format: nginx, trusted_addresses: [lb.example] | trusted_addresses | host names are not taken
          format: nginx, trusted_addresses: [10.0.0.5/24] | trusted_addresses | write 10.0.0.5 for
          format: nginx, trusted_roles: [a], header: 'X-Cert:' | header | not a header's name
          format: nginx, trusted_roles: [a], chain_header: SSL-Client-Cert | chain_header | another
          format: envoy, trusted_roles: [a], chain_header: cas | chain_header | holds the chain
          format: nginx, trusted_roles: [a], envoy_hop: 2 | envoy_hop | only for the format envoy
          format: envoy, trusted_roles: [a], envoy_hop: 0 | envoy_hop | 1
          format: nginx, trusted_roles: [a], heeder: b | heeder | header
          """)
  void mistakeNamesItsSetting(String proxy, String key, String words) {
    Problem problem = folder.onlyProblemOf(REALM + "proxy: {" + proxy + "}");

    assertThat(problem.setting()).isEqualTo("proxy." + key);
    assertThat(problem.message() + problem.advice()).contains(words);
  }

  @Test
  void proxyNeedsARealmWithDelegation() {
    Problem problem =
        folder.onlyProblemOf(
            SettingsFolder.staffRealm("certificate_authorities: [ca.pem]")
                + "proxy: {format: nginx, trusted_roles: [edge]}");

    assertThat(problem.advice().orElseThrow()).contains("delegation.enabled");
  }

  @Test
  void trustingEveryAddressIsWarnedOf() {
    assertThat(
            LogCapture.during(
                () ->
                    folder
                        .load(REALM + "proxy: {format: nginx, trusted_addresses: [0.0.0.0/0]}")
                        .close()))
        .contains("whoever can connect can log in as anyone");
  }

  private AuthenticationResult send(String proxy, String... headers) {
    try (PkiConfig config = folder.load(REALM + "proxy: {" + proxy + "}")) {
      return config.handler().authenticate(ProxyRig.request(ProxyRig.PROXY, headers).build());
    }
  }
}
