package dev.certrealm.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.PkiAuthenticator;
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
import java.security.cert.X509Certificate;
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

  private PkiRequest forwarded;
  private PkiRequest bearer;

  @Setup
  public void issue() throws GeneralSecurityException, IOException {
    Population population = new Population(KeyType.EC_P256);
    array = population.nextChain();
    chain = List.of(array);
    peers = new Peers(population.root.certificate());
    authenticator =
        population.root.authenticator(
            population.root.realm("staff").intermediates(List.of(array[1])).allowDelegation(true));
    population.crowd(authenticator);
    Delegation delegation = Delegation.builder(authenticator).build();
    TrustedProxy proxy =
        TrustedProxy.builder(ProxyFormat.NGINX).trustedAddresses("127.0.0.1", "::1").build();
    handler = PkiHandler.builder(authenticator).delegation(delegation).proxy(proxy).build();
    String pem = Population.pemOf(array[0]);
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
        new Contender("Bouncy Castle", () -> peers.bouncyCastleBuilder(array)));
  }

  @Benchmark
  public Object inTurn() throws Exception {
    return callContender();
  }
}
