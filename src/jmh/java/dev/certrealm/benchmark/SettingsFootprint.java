package dev.certrealm.benchmark;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.tls.TlsConfig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;

/** Measures the heap that large settings take once they are loaded, in megabytes. */
final class SettingsFootprint {
  private SettingsFootprint() {}

  /** Returns that of a TLS context with a file of 10,000 anchors, then that of a realm. */
  static double[] ofAnchors() throws Exception {
    StringBuilder pem = new StringBuilder();
    for (X509Certificate anchor : Population.otherCas(10_000)) {
      pem.append(Population.pemOf(anchor));
    }
    Path file = Files.writeString(Files.createTempFile("anchors", ".pem"), pem);
    try {
      return new double[] {
        Heap.megabytesOf(() -> TlsConfig.builder("http").certificateAuthorities(file).build()),
        Heap.megabytesOf(() -> PkiRealm.builder("staff").certificateAuthorities(file).build())
      };
    } finally {
      Files.delete(file);
    }
  }

  /** Returns that of 100 realms that name one file of 10,000 DNs, then that of one. */
  static double[] ofSharedRoles() throws Exception {
    List<X509Certificate> anchors = Population.otherCas(1);
    Path file =
        Files.writeString(Files.createTempFile("roles", ".yml"), Population.roleMapping(10_000));
    try {
      return new double[] {
        Heap.megabytesOf(() -> realms(100, anchors, file)),
        Heap.megabytesOf(() -> realms(1, anchors, file))
      };
    } finally {
      Files.delete(file);
    }
  }

  private static PkiAuthenticator realms(int count, List<X509Certificate> anchors, Path roles) {
    PkiAuthenticator.Builder builder = PkiAuthenticator.builder();
    for (int i = 0; i < count; i++) {
      builder.realm(
          PkiRealm.builder("tenant" + i)
              .certificateAuthorities(anchors)
              .roleMappingFile(roles)
              .build());
    }
    return builder.build();
  }
}
