package dev.certrealm.robustness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import dev.certrealm.x509.Certificates;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x509.GeneralName;

/** A program that gives the library input far past each limit, and prints each answer on a line. */
final class Oversized {
  private static final long GIB = 1L << 30;

  private final TestCa ca = TestCa.root("CN=Root", TestClock.at(SettingsFolder.NOW)).issue();
  private final List<X509Certificate> alice = ca.issue("CN=alice").chain();

  private Oversized() {}

  /** Writes its files in the working folder. */
  public static void main(String[] args) throws Exception {
    Oversized inputs = new Oversized();
    inputs.chains();
    inputs.strangers();
    inputs.requests();
    inputs.files();
    inputs.ocspAnswer();
  }

  private void chains() {
    PkiAuthenticator authenticator = ca.authenticator();
    print(
        "certificates",
        () -> authenticator.authenticate(Collections.nCopies(100_000_000, alice.get(0))));
    print(
        "certificate",
        () ->
            authenticator.authenticate(
                ca.client("CN=alice")
                    .extension(Der.PRIVATE_OID, false, new byte[1 << 20])
                    .issue()
                    .chain()));

    // CAs of one name that have all signed each other.
    List<TestCa> keys =
        Stream.generate(() -> TestCa.root("CN=Mesh", ca.clock()).issue()).limit(4).toList();
    List<X509Certificate> tangle = new ArrayList<>(keys.get(0).issue("CN=alice").chain());
    for (TestCa issuer : keys) {
      keys.stream()
          .filter(other -> !other.equals(issuer))
          .forEach(other -> tangle.add(issuer.crossSign(other).issue().certificate()));
    }
    print("issuers", () -> authenticator.authenticate(tangle));

    List<String> hosts = IntStream.range(0, 4000).mapToObj(n -> n + ".test").toList();
    CertificateBuilder<TestCertificate> named =
        ca.intermediate("CN=Constrained")
            .extension(
                Der.NAME_CONSTRAINTS,
                true,
                Der.permitting(hosts.stream().map(Der::dns).toArray(GeneralName[]::new)))
            .issue()
            .client("CN=alice");
    hosts.forEach(named::dnsName);
    print("comparisons", () -> authenticator.authenticate(named.issue().chain()));

    print(
        "pattern",
        () ->
            ca.authenticator(ca.realm("staff").usernamePattern("CN=((?:.*a){20})!"))
                .authenticate(ca.issue("CN=" + "a".repeat(4000)).chain()));
  }

  /** Each sends a CA that takes 3 MB once it is decoded, and each refusal is remembered. */
  private void strangers() {
    PkiAuthenticator authenticator = ca.authenticator();
    TestCa theirRoot = TestCa.root("CN=Theirs", ca.clock()).issue();
    for (int i = 0; i < 35; i++) {
      CertificateBuilder<TestCa> issuer = theirRoot.intermediate("CN=Issuer " + i);
      Collections.nCopies(12_000, "a:b").forEach(issuer::uri);
      List<X509Certificate> chain = issuer.issue().issue("CN=mallory").chain();
      print("stranger " + i, () -> authenticator.authenticate(chain));
    }
  }

  private void requests() {
    InetAddress peer = InetAddress.getLoopbackAddress();
    PkiHandler handler =
        PkiHandler.builder(ca.authenticator(ca.realm("staff").allowDelegation(true)))
            .proxy(
                TrustedProxy.builder(ProxyFormat.NGINX)
                    .trustedAddresses(peer.getHostAddress())
                    .build())
            .delegatorHook(
                request -> Optional.of(Delegator.of("kibana", "file", Set.of("delegate_pki"))))
            .build();
    Map<String, List<String>> headers = Map.of("ssl-client-cert", List.of("A".repeat(16 << 20)));
    print(
        "header",
        () ->
            handler.authenticate(
                PkiRequest.builder("GET", "/").peerAddress(peer).headers(headers::get).build()));
    PkiRequest endless =
        PkiRequest.builder("POST", "/_security/delegate_pki").body(Spaces::new).build();
    print("request", () -> new String(handler.handle(endless).orElseThrow().body(), UTF_8));
  }

  private void files() throws IOException {
    Path huge = SparseFile.write(Path.of("huge"), ca.crl().encode(), GIB);
    print("certificate file", () -> Certificates.read(huge));
    print("settings file", () -> PkiConfig.load(huge));
    print("DN file", () -> ca.realm("staff").roleMappingFile(huge).build());
    print("rule file", () -> ca.realm("staff").roleRulesFile(huge).build());
    print("CRL", () -> RevocationChecker.builder().crls(huge).build());

    Path deep = Files.writeString(Path.of("deep"), "[".repeat(1 << 20));
    print("settings nesting", () -> PkiConfig.load(deep));
    print("DN nesting", () -> ca.realm("staff").roleMappingFile(deep).build());
    print("rule nesting", () -> ca.realm("staff").roleRulesFile(deep).build());
  }

  private void ocspAnswer() throws IOException {
    HttpServer responder =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    responder.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, 0);
            new Spaces().transferTo(exchange.getResponseBody());
          }
        });
    responder.start();
    try (RevocationChecker checker =
        RevocationChecker.builder()
            .fetch(RevocationChecker.Source.OCSP)
            .ocspResponder("http://127.0.0.1:" + responder.getAddress().getPort() + "/")
            .timeout(Duration.ofMinutes(1))
            .build()) {
      print(
          "OCSP answer",
          () -> ca.authenticator(ca.realm("staff").revocation(checker)).authenticate(alice));
    } finally {
      responder.stop(0);
    }
  }

  private static void print(String name, Callable<Object> attempt) {
    Object answer;
    try {
      answer = attempt.call();
    } catch (Exception e) {
      answer = e;
    }
    System.out.println(name + ": " + answer.toString().replaceAll("\\R", " "));
  }

  /** Never ends. */
  private static final class Spaces extends InputStream {
    @Override
    public int read() {
      return ' ';
    }

    @Override
    public int read(byte[] to, int start, int length) {
      Arrays.fill(to, start, start + length, (byte) ' ');
      return length;
    }
  }
}
