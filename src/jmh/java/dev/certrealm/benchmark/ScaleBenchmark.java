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
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A new RSA client, whose cheap signature hides least, in a realm with much or little in it. */
@State(Scope.Thread)
public class ScaleBenchmark {
  @Param({"one", "anchors", "dns"})
  public String size;

  private Population population;
  private PkiAuthenticator authenticator;

  @Setup
  public void issue() throws CertificateException, IOException {
    population = new Population(KeyType.RSA_2048);
    TestCa keyHolder = TestCa.create();
    List<X509Certificate> others =
        IntStream.range(1, size.equals("anchors") ? 10_000 : 1)
            .mapToObj(
                i ->
                    TestCa.root("CN=Other CA " + i + ", O=Example")
                        .keyPair(keyHolder.keyPair())
                        .issue()
                        .certificate())
            .toList();
    String dns =
        IntStream.range(0, size.equals("dns") ? 100_000 : 1)
            .mapToObj(i -> "  - " + Population.subject(i) + "\n")
            .collect(Collectors.joining("", "staff:\n", ""));
    Path file = Files.writeString(Files.createTempFile("role_mapping", ".yml"), dns);
    try {
      authenticator =
          population.root.authenticator(
              population.forgetfulRealm().certificateAuthorities(others).roleMappingFile(file));
    } finally {
      Files.delete(file);
    }
  }

  @Benchmark
  public Object certrealm() throws CertificateException {
    return Population.accepted(authenticator.authenticate(List.of(population.nextChain())));
  }
}
