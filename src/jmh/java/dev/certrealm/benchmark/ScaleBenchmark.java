package dev.certrealm.benchmark;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** A new RSA client, whose cheap signature hides least, in a realm with much or little in it. */
public class ScaleBenchmark extends Contest {
  private Population population;
  private PkiAuthenticator small;
  private PkiAuthenticator manyAnchors;
  private PkiAuthenticator manyDns;

  @Setup
  public void issue() throws CertificateException, IOException {
    population = new Population(KeyType.RSA_2048);
    small = authenticator(1, 1);
    manyAnchors = authenticator(10_000, 1);
    manyDns = authenticator(1, 100_000);
  }

  private PkiAuthenticator authenticator(int anchors, int dns) throws IOException {
    TestCa keyHolder = TestCa.create();
    List<X509Certificate> others =
        IntStream.range(1, anchors)
            .mapToObj(
                i ->
                    TestCa.root("CN=Other CA " + i + ", O=Example")
                        .keyPair(keyHolder.keyPair())
                        .issue()
                        .certificate())
            .toList();
    String mapping =
        IntStream.range(0, dns)
            .mapToObj(i -> "  - " + Population.subject(i) + "\n")
            .collect(Collectors.joining("", "staff:\n", ""));
    Path file = Files.writeString(Files.createTempFile("role_mapping", ".yml"), mapping);
    try {
      return population.root.authenticator(
          population.forgetfulRealm().certificateAuthorities(others).roleMappingFile(file));
    } finally {
      Files.delete(file);
    }
  }

  @Override
  List<Contender> contenders() {
    return List.of(
        new Contender("one of each", () -> population.logInNext(small)),
        new Contender("10,000 anchors", () -> population.logInNext(manyAnchors)),
        new Contender("100,000 DNs", () -> population.logInNext(manyDns)));
  }

  @Benchmark
  public Object inTurn() throws Exception {
    return callContender();
  }
}
