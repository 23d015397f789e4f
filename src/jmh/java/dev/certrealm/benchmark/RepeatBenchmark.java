package dev.certrealm.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.testing.KeyType;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** The same P-256 chain again and again, as on a connection that is kept open. */
public class RepeatBenchmark extends Contest {
  private Peers peers;
  private PkiAuthenticator authenticator;
  private PkiHandler handler;
  private List<X509Certificate> chain;
  private X509Certificate[] array;
  private List<X509Certificate> stranger;
  private PkiRequest forwarded;
  private PkiRequest bearer;

  @Setup
  public void issue() throws GeneralSecurityException, IOException {
    Population population = new Population(KeyType.EC_P256);
    array = population.nextChain();
    chain = List.of(array);
    // The stranger's CAs have the names of ours, so its signatures have to be tried.
    stranger = List.of(new Population(KeyType.EC_P256).nextChain());
    peers = new Peers(population.root.certificate());
    authenticator =
        population.root.authenticator(
            population.root.realm("staff").intermediates(List.of(array[1])).allowDelegation(true));
    Delegation delegation = Delegation.builder(authenticator).build();
    TrustedProxy proxy =
        TrustedProxy.builder(ProxyFormat.NGINX).trustedAddresses("127.0.0.1", "::1").build();
    handler = PkiHandler.builder(authenticator).delegation(delegation).proxy(proxy).build();
    String pem =
        "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
            .formatted(
                Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(array[0].getEncoded()));
    forwarded = request("ssl-client-cert", URLEncoder.encode(pem, UTF_8).replace("+", "%20"));
    Delegator kibana = Delegator.of("kibana", "file", Set.of("kibana_system"));
    bearer =
        request(
            "Authorization",
            "Bearer " + delegation.issueToken(kibana, chain).token().orElseThrow().value());
  }

  private static PkiRequest request(String header, String value) {
    return PkiRequest.builder("GET", "/")
        .peerAddress(InetAddress.getLoopbackAddress())
        .headers(Map.of(header, List.of(value))::get)
        .build();
  }

  @Override
  List<Contender> contenders() {
    return List.of(
        new Contender("certrealm", () -> Population.accepted(authenticator.authenticate(chain))),
        new Contender("JDK", () -> peers.jdkTrustManager(array)),
        new Contender(
            "forwarded header", () -> Population.accepted(handler.authenticate(forwarded))),
        new Contender("token", () -> Population.accepted(handler.authenticate(bearer))),
        new Contender("Bouncy Castle", () -> peers.bouncyCastleBuilder(array)),
        new Contender("stranger", () -> (Rejected) authenticator.authenticate(stranger)),
        new Contender("JDK's stranger", this::jdkStranger));
  }

  @Benchmark
  public Object inTurn() throws Exception {
    return callContender();
  }

  private Object jdkStranger() {
    try {
      peers.jdkTrustManager(stranger.toArray(X509Certificate[]::new));
    } catch (CertificateException refused) {
      return refused;
    }
    throw new IllegalStateException("the stranger was trusted");
  }
}
