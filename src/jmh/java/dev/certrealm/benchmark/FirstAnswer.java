package dev.certrealm.benchmark;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Times whole JVMs that read a CA, validate one chain and end. */
public final class FirstAnswer {
  private static final int RUNS = 15;

  // What a user's class path has: this project, its required dependencies and a logger.
  private static final Pattern NEEDED =
      Pattern.compile(
          "(test-)?classes|(bc(prov|util|pkix)|cryptacular|slf4j-(api|simple)|snakeyaml-engine"
              + "|jackson-core-2|jspecify|caffeine).*");

  private FirstAnswer() {}

  /** Takes who is to answer, and the folder with the files. */
  public static void main(String[] arguments) throws GeneralSecurityException, IOException {
    Path folder = Path.of(arguments[1]);
    X509Certificate[] chain = read(folder.resolve("client.pem"));
    if (arguments[0].equals("jdk")) {
      new Peers(read(folder.resolve("ca.pem"))[0]).jdkTrustManager(chain);
    } else {
      try (PkiConfig config = PkiConfig.load(folder.resolve("certrealm.yml"))) {
        Population.accepted(config.authenticator().authenticate(List.of(chain)));
      }
    }
  }

  /** Returns the medians in milliseconds: ours, then the JDK's. */
  static double[] measure(KeyType keys) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("first-answer");
    TestCa root = TestCa.root("CN=Root CA").keyType(keys).issue();
    List<Path> files =
        List.of(
            root.writePem(folder.resolve("ca.pem")),
            root.intermediate("CN=Issuing CA")
                .keyType(keys)
                .issue()
                .client("CN=alice")
                .keyType(keys)
                .issue()
                .writePem(folder.resolve("client.pem")),
            Files.writeString(
                folder.resolve("certrealm.yml"), "realms.staff.certificate_authorities: ca.pem"),
            folder);
    double[] ours = new double[RUNS];
    double[] jdks = new double[RUNS];
    for (int i = 0; i < RUNS; i++) {
      ours[i] = millisOf("certrealm", folder);
      jdks[i] = millisOf("jdk", folder);
    }
    for (Path file : files) {
      Files.delete(file);
    }
    Arrays.sort(ours);
    Arrays.sort(jdks);
    return new double[] {ours[RUNS / 2], jdks[RUNS / 2]};
  }

  private static double millisOf(String who, Path folder) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> NEEDED.matcher(new File(entry).getName()).matches())
            .collect(Collectors.joining(File.pathSeparator));
    ProcessBuilder jvm =
        new ProcessBuilder(
            java, "-cp", classPath, FirstAnswer.class.getName(), who, folder.toString());
    long start = System.nanoTime();
    if (jvm.inheritIO().start().waitFor() != 0) {
      throw new IllegalStateException(who + " did not accept the chain");
    }
    return (System.nanoTime() - start) / 1e6;
  }

  private static X509Certificate[] read(Path file) throws CertificateException, IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return CertificateFactory.getInstance("X.509").generateCertificates(in).stream()
          .map(X509Certificate.class::cast)
          .toArray(X509Certificate[]::new);
    }
  }
}
