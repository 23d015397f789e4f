package dev.certrealm.benchmark;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.revocation.RevocationChecker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Times a reload that finds no change in twenty CRL files of 10 MB, and hashing those files. */
final class IdleReload {
  private static final int FILES = 20;
  private static final int ENTRIES = 205_000;
  private static final int RUNS = 15;

  // A file that was written in the last two seconds is hashed at every look.
  private static final long SETTLE_MILLIS = 2500;

  private IdleReload() {}

  /** Returns the medians in milliseconds: the reload's, then the hashing's. */
  static double[] measure() throws Exception {
    Path folder = Files.createTempDirectory("idle-reload");
    List<Path> files = new ArrayList<>();
    try (LargeCrl crl = new LargeCrl(ENTRIES)) {
      for (int i = 0; i < FILES; i++) {
        files.add(Files.copy(crl.file, folder.resolve(i + ".crl")));
      }
      Thread.sleep(SETTLE_MILLIS);
      try (RevocationChecker checker = RevocationChecker.builder().crls(folder).build()) {
        return time(crl.ca.authenticator(crl.ca.realm("large").revocation(checker)), files);
      }
    } finally {
      for (Path file : files) {
        Files.delete(file);
      }
      Files.delete(folder);
    }
  }

  private static double[] time(PkiAuthenticator authenticator, List<Path> files) throws Exception {
    double[] reloads = new double[RUNS];
    double[] hashes = new double[RUNS];
    for (int i = 0; i < RUNS; i++) {
      long start = System.nanoTime();
      if (!authenticator.reload().isEmpty()) {
        throw new IllegalStateException("the reload failed");
      }
      long between = System.nanoTime();
      for (Path file : files) {
        MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
      }
      reloads[i] = (between - start) / 1e6;
      hashes[i] = (System.nanoTime() - between) / 1e6;
    }
    Arrays.sort(reloads);
    Arrays.sort(hashes);
    return new double[] {reloads[RUNS / 2], hashes[RUNS / 2]};
  }
}
