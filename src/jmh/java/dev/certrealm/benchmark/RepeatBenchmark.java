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
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** The same P-256 chain again and again, as on a connection that is kept open. */
@State(Scope.Benchmark)
public class RepeatBenchmark {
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

  @Benchmark
  public Object certrealm() {
    return Population.accepted(authenticator.authenticate(chain));
  }

  @Benchmark
  @Threads(2)
  public Object twoThreads() {
    return certrealm();
  }

  @Benchmark
  public Object jdk() throws CertificateException {
    return peers.jdkTrustManager(array);
  }

  @Benchmark
  public Object bouncyCastle() throws GeneralSecurityException {
    return peers.bouncyCastleBuilder(array);
  }

  @Benchmark
  public Object forwardedHeader() {
    return Population.accepted(handler.authenticate(forwarded));
  }

  @Benchmark
  public Object token() {
    return Population.accepted(handler.authenticate(bearer));
  }

  /** The stranger's CAs have the names of ours, so its signature has to be tried. */
  @Benchmark
  public Object stranger() {
    return (Rejected) authenticator.authenticate(stranger);
  }

  @Benchmark
  public Object jdkStranger() {
    try {
      peers.jdkTrustManager(stranger.toArray(X509Certificate[]::new));
    } catch (CertificateException refused) {
      return refused;
    }
    throw new IllegalStateException("the stranger was trusted");
  }
}
