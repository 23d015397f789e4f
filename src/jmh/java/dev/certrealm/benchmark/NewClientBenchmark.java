package dev.certrealm.benchmark;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.internal.cert.BouncyCastle;
import dev.certrealm.testing.KeyType;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.security.spec.X509EncodedKeySpec;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A client that has not been seen, under an intermediate that has. Decoding is included. */
public class NewClientBenchmark extends Contest {
  @Param({"EC_P256", "RSA_2048"})
  public KeyType keys;

  private Population population;
  private Peers peers;
  private PkiAuthenticator plain;
  private PkiAuthenticator corretto;
  private Provider fastest;
  private PublicKey issuerKey;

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
    PublicKey key = population.issuer.certificate().getPublicKey();
    fastest = keys == KeyType.EC_P256 ? BouncyCastle.PROVIDER : Security.getProvider("SunRsaSign");
    issuerKey =
        KeyFactory.getInstance(key.getAlgorithm(), fastest)
            .generatePublic(new X509EncodedKeySpec(key.getEncoded()));
  }

  /** The least that any validator must do, with the provider that certrealm picks. */
  private Object parseAndCheckOneSignature() throws GeneralSecurityException {
    X509Certificate[] chain = population.nextChain();
    chain[0].verify(issuerKey, fastest);
    return chain;
  }

  @Override
  List<Contender> contenders() {
    return List.of(
        new Contender("certrealm", () -> population.logInNext(plain)),
        new Contender("the limit", this::parseAndCheckOneSignature),
        new Contender("JDK", () -> peers.jdkTrustManager(population.nextChain())),
        new Contender("certrealm with Corretto", () -> population.logInNext(corretto)),
        new Contender("Bouncy Castle", () -> peers.bouncyCastleBuilder(population.nextChain())));
  }

  @Benchmark
  public Object inTurn() throws Exception {
    return callContender();
  }
}
