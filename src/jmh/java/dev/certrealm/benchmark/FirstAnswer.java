package dev.certrealm.benchmark;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.testing.TestCa;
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

/** Times whole JVMs that read a CA, judge one chain and end. */
public final class FirstAnswer {
  private static final int RUNS = 7;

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

  /** Returns the median in milliseconds. */
  static double measure(String who) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("first-answer");
    TestCa root = TestCa.create();
    List<Path> files =
        List.of(
            root.writePem(folder.resolve("ca.pem")),
            root.intermediate("CN=Issuing CA")
                .issue()
                .issue("CN=alice")
                .writePem(folder.resolve("client.pem")),
            Files.writeString(
                folder.resolve("certrealm.yml"), "realms.staff.certificate_authorities: ca.pem"),
            folder);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    double[] millis = new double[RUNS];
    for (int i = 0; i < RUNS; i++) {
      long start = System.nanoTime();
      ProcessBuilder jvm =
          new ProcessBuilder(
              java, "-cp", classPath, FirstAnswer.class.getName(), who, folder.toString());
      if (jvm.inheritIO().start().waitFor() != 0) {
        throw new IllegalStateException(who + " did not accept the chain");
      }
      millis[i] = (System.nanoTime() - start) / 1e6;
    }
    for (Path file : files) {
      Files.delete(file);
    }
    Arrays.sort(millis);
    return millis[RUNS / 2];
  }

  private static X509Certificate[] read(Path file) throws CertificateException, IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return CertificateFactory.getInstance("X.509").generateCertificates(in).stream()
          .map(X509Certificate.class::cast)
          .toArray(X509Certificate[]::new);
    }
  }
}
