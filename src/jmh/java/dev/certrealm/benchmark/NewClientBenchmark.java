package dev.certrealm.benchmark;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.testing.KeyType;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A client that has not been seen, under an intermediate that has. Decoding is included. */
@State(Scope.Thread)
public class NewClientBenchmark {
  @Param({"EC_P256", "RSA_2048"})
  public KeyType keys;

  private Population population;
  private Peers peers;
  private PkiAuthenticator plain;
  private PkiAuthenticator corretto;

  @Setup
  public void issue() throws GeneralSecurityException, IOException {
    population = new Population(keys);
    peers = new Peers(population.root.certificate());
    plain = population.root.authenticator(population.forgetfulRealm());
    corretto =
        PkiAuthenticator.builder()
            .realm(population.forgetfulRealm().build())
            .signatureProvider(AmazonCorrettoCryptoProvider.INSTANCE)
            .build();
  }

  @Benchmark
  public Object certrealm() throws CertificateException {
    return Population.accepted(plain.authenticate(List.of(population.nextChain())));
  }

  @Benchmark
  public Object corretto() throws CertificateException {
    return Population.accepted(corretto.authenticate(List.of(population.nextChain())));
  }

  @Benchmark
  public Object jdk() throws CertificateException {
    return peers.jdkTrustManager(population.nextChain());
  }

  @Benchmark
  public Object bouncyCastle() throws GeneralSecurityException {
    return peers.bouncyCastleBuilder(population.nextChain());
  }
}
