package dev.certrealm.robustness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.Program;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallHeapTest {
  private static final String LIMIT = "LIMIT_EXCEEDED";
  private static final String SETTINGS = "ConfigurationException";

  @Test
  void inputPastEachLimitIsRefusedByNameIn64Megabytes(@TempDir Path folder) throws Exception {
    String output =
        Program.output(
            folder,
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx64m",
            // Even where the error would be caught.
            "-XX:+ExitOnOutOfMemoryError",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Oversized.class.getName());

    assertRefused(output, "certificates", LIMIT, "limit of 16");
    assertRefused(output, "certificate", LIMIT, "64 KiB");
    assertRefused(output, "issuers", LIMIT, "100 candidate issuers");
    assertRefused(output, "comparisons", LIMIT, "250,000");
    assertRefused(output, "pattern", LIMIT, "1,000,000 steps");
    assertRefused(output, "stranger 34", "UNTRUSTED_ISSUER", "Theirs");
    assertRefused(output, "header", LIMIT, "256 KiB");
    assertRefused(output, "request", LIMIT, "1 MiB");
    assertRefused(output, "certificate file", "CertificateException", "16 MiB");
    for (String kind : List.of("settings", "DN", "rule")) {
      assertRefused(output, kind + " file", SETTINGS, "16 MiB");
      assertRefused(output, kind + " nesting", SETTINGS, "64 levels");
    }
    assertRefused(output, "CRL", SETTINGS, "256 MiB");
    assertRefused(output, "OCSP answer", "REVOCATION_UNKNOWN", "1 MiB");
  }

  private static void assertRefused(String output, String input, String kind, String limit) {
    assertThat(output.lines().filter(line -> line.startsWith(input + ": ")))
        .singleElement()
        .asString()
        .contains(kind, limit);
  }
}
