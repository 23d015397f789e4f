package dev.certrealm.fuzz;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What Jazzer calls. An input's first byte picks one of the target's entries, which gets the rest.
 */
public final class Driver {
  static final Map<String, Target> TARGETS =
      new TreeMap<>(
          Map.<String, Target>of(
              "Certificates",
              pki -> new CertificatesTarget(pki).entries(),
              "Names",
              pki -> new NamesTarget(pki).entries(),
              "Settings",
              pki -> new SettingsTarget(pki).entries(),
              "Rules",
              pki -> new RulesTarget(pki).entries(),
              "Headers",
              pki -> new HeadersTarget(pki).entries(),
              "Ocsp",
              pki -> new OcspTarget(pki).entries(),
              "Crls",
              pki -> new CrlsTarget(pki).entries()));

  private static List<Entry> entries;

  private Driver() {}

  /** Sets up the named target in the working folder, and writes its seeds. */
  public static void fuzzerInitialize(String[] args) throws Exception {
    entries = TARGETS.get(args[0]).entries(new Pki(Path.of("files").toAbsolutePath()));
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      for (int n = 0; n < entry.seeds().size(); n++) {
        byte[] seed = entry.seeds().get(n);
        String name = i + "-" + n;
        Files.write(
            Path.of("seeds", name),
            ByteBuffer.allocate(1 + seed.length).put((byte) i).put(seed).array());
        // Mutants of a seed that is refused would seldom get past the first check.
        if (!entry.parser().accepts(seed)) {
          throw new IllegalStateException("the seed " + name + " is refused");
        }
      }
    }
  }

  /** Throws if the input shows a fault. */
  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    if (input.length > 0) {
      entries
          .get(Byte.toUnsignedInt(input[0]) % entries.size())
          .parser()
          .accepts(Arrays.copyOfRange(input, 1, input.length));
    }
  }

  interface Target {
    List<Entry> entries(Pki pki) throws Exception;
  }
}
