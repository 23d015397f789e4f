package dev.certrealm.benchmark;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.testing.KeyType;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The same untrusted chain again and again. Its CAs have the names of the trusted ones. */
public class StrangerBenchmark extends Contest {
  @Param({"EC_P256", "RSA_2048"})
  public KeyType keys;

  private Peers peers;
  private PkiAuthenticator authenticator;
  private X509Certificate[] array;
  private List<X509Certificate> chain;

  @Setup
  public void issue() throws GeneralSecurityException, IOException {
    Population trusted = new Population(keys);
    peers = new Peers(trusted.root.certificate());
    Population strangers = new Population(keys);
    authenticator = strangers.crowd(trusted.root.authenticator());
    array = strangers.nextChain();
    chain = List.of(array);
  }

  @Override
  List<Contender> contenders() {
    return List.of(
        new Contender("certrealm", () -> (Rejected) authenticator.authenticate(chain)),
        new Contender("JDK", this::refusalOfJdk));
  }

  @Benchmark
  public Object inTurn() throws Exception {
    return callContender();
  }

  private Object refusalOfJdk() {
    try {
      peers.jdkTrustManager(array);
    } catch (CertificateException refused) {
      return refused;
    }
    throw new IllegalStateException("the stranger was trusted");
  }
}
