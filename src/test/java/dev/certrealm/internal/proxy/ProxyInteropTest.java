package dev.certrealm.internal.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.internal.cli.JdkServer;
import dev.certrealm.support.Program;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs the configurations of docs/proxies.md, with curl as the client. */
@Tag("interop")
class ProxyInteropTest {
  private static final String ROUTE = "/_security/_authenticate";
  private static final String[] AS_ALICE = {"--cert", "alice.pem", "--key", "alice.key"};

  private final TestClock clock = TestClock.create();
  private final TestCa root = TestCa.create(clock);
  private final TestCa issuing = root.intermediate("CN=Issuing CA").issue();
  private final TestCertificate alice = issuing.issue("CN=alice");
  private final TestCertificate admin = issuing.issue("CN=admin");

  @TempDir private Path folder;
  private PkiConfig config;
  private JdkServer service;
  private ProxyProcess proxy;

  enum Product {
    NGINX("nginx", ProxyFormat.NGINX, null),
    HAPROXY("HAProxy", ProxyFormat.HAPROXY, "ssl-client-chain"),
    APACHE("Apache httpd", ProxyFormat.APACHE, "ssl-client-chain-"),
    CADDY("Caddy", ProxyFormat.CADDY, null),
    HAPROXY_AS_RFC9440("RFC 9440", ProxyFormat.RFC9440, null);

    final String heading;
    final ProxyFormat format;
    final String chainHeader;

    Product(String heading, ProxyFormat format, String chainHeader) {
      this.heading = heading;
      this.format = format;
      this.chainHeader = chainHeader;
    }

    /** Debian's Caddy cannot choose the address that it connects from. */
    String address() {
      return this == CADDY ? "127.0.0.1" : "127.0.0.2";
    }
  }

  @BeforeEach
  void writeFiles() {
    TestCertificate server = root.server().issue();
    server.writePem(folder.resolve("server.pem"));
    server.writeKeyPem(folder.resolve("server.key"));
    server.writeKeyPem(folder.resolve("server.pem.key"));
    root.writePem(folder.resolve("ca.pem"));
    issuing.writePem(folder.resolve("issuing-ca.pem"));
    alice.writePem(folder.resolve("alice.pem"));
    alice.writeKeyPem(folder.resolve("alice.key"));
  }

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable part : new AutoCloseable[] {proxy, service, config}) {
      if (part != null) {
        part.close();
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void goodCertificateLogsInUntilItExpires(Product product) throws Exception {
    start(product, UnaryOperator.identity());

    assertThat(curl(throughProxy(), AS_ALICE))
        .contains(
            "\"username\":\"alice\"", "\"pki_delegated_by_user\":\"" + product.address() + "\"")
        .endsWith("=200");
    clock.advance(Duration.ofDays(400));
    assertThat(curl(throughProxy(), AS_ALICE)).contains("EXPIRED").endsWith("=401");
  }

  @ParameterizedTest
  @EnumSource
  void noCertificateIs401(Product product) throws Exception {
    start(product, UnaryOperator.identity());

    assertThat(curl(throughProxy())).contains("NO_CERTIFICATE").endsWith("=401");
  }

  @ParameterizedTest
  @EnumSource
  void headerThatTheClientMadeUpIs401ThroughTheProxyAndAroundIt(Product product) throws Exception {
    start(product, UnaryOperator.identity());
    String header =
        ForwardedHeaders.defaultHeader(product.format)
            + ": "
            + ProxyRig.valueOf(product.format, admin.chain());
    String around = "http://127.0.0.1:" + service.port() + ROUTE;

    assertThat(curl(around, "-H", header, "--interface", product.address()))
        .as("the header is a good one, from the proxy's address")
        .contains("\"username\":\"admin\"");
    assertThat(curl(throughProxy(), "-H", header)).contains("NO_CERTIFICATE").endsWith("=401");
    assertThat(curl(throughProxy(), "-H", header, "-H", header.replaceFirst("ert:", "ERT:")))
        .contains("NO_CERTIFICATE")
        .endsWith("=401");
    assertThat(curl(throughProxy(), "-H", header, "--cert", "alice.pem", "--key", "alice.key"))
        .contains("\"username\":\"alice\"");
    assertThat(
            curl(
                around,
                "-H",
                header,
                "--interface",
                "127.0.0.3",
                "-H",
                "X-Forwarded-For: " + product.address()))
        .contains("UNTRUSTED_PROXY")
        .endsWith("=401");
  }

  @ParameterizedTest
  @EnumSource(names = {"HAPROXY", "APACHE"})
  void chainHeaderStandsInForIntermediates(Product product) throws Exception {
    start(product, settings -> settings.replaceFirst(".*intermediates.*\n", ""));

    assertThat(curl(throughProxy(), AS_ALICE)).contains("\"username\":\"alice\"");
  }

  @ParameterizedTest
  @EnumSource
  void certificateLogsInAgainOnASessionResumedWhereTheProxyAllowsIt(Product product)
      throws Exception {
    start(product, UnaryOperator.identity());

    for (String version : List.of("1.2", "1.3")) {
      String trace =
          curl(
              throughProxy(),
              "--cert",
              "alice.pem",
              "--key",
              "alice.key",
              "--verbose",
              "--http1.1",
              "--tls-max",
              version,
              "-H",
              "Connection: close",
              throughProxy());

      assertThat(count("SSL connection using TLSv" + version, trace)).as(trace).isEqualTo(2);
      // Caddy resumes only by ticket, and curl takes none in TLS 1.2.
      boolean resumes =
          product != Product.APACHE && !(product == Product.CADDY && version.equals("1.2"));
      // The client proves its key only in a full handshake.
      assertThat(count("(OUT), TLS handshake, CERT verify", trace))
          .as(trace)
          .isEqualTo(resumes ? 1 : 2);
      assertThat(count("\"username\":\"alice\"", trace)).as(trace).isEqualTo(2);
    }
  }

  private void start(Product product, UnaryOperator<String> change) throws Exception {
    String settings =
        ProxyProcess.blockUnder("Proxies")
                .replace("127.0.0.2", product.address())
                .replace(
                    "format: nginx", "format: " + product.format.name().toLowerCase(Locale.ROOT))
            + (product.chainHeader == null ? "" : "  chain_header: " + product.chainHeader);
    config =
        PkiConfig.loader()
            .clock(clock)
            .load(Files.writeString(folder.resolve("certrealm.yml"), change.apply(settings)));
    service =
        JdkServer.start(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), config.handler(), null);
    proxy = ProxyProcess.start(product.heading, folder, service.port());
  }

  private String throughProxy() {
    return "https://localhost:" + proxy.port() + ROUTE;
  }

  /** Returns the body, then "=" and the status. */
  private String curl(String url, String... options) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                "curl",
                "-q",
                "-sS",
                "--ipv4",
                "--noproxy",
                "*",
                "--cacert",
                "ca.pem",
                "-w",
                "=%{http_code}",
                url));
    command.addAll(List.of(options));
    return Program.output(folder, command.toArray(String[]::new));
  }

  private static long count(String part, String text) {
    return Pattern.compile(part, Pattern.LITERAL).matcher(text).results().count();
  }
}
