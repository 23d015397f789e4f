package dev.certrealm.internal.crl;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.input.Fingerprint;
import dev.certrealm.internal.input.InputFiles;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.LimitedInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads the CRL files that have changed. Each keeps its own last good state, so that one CA's
 * damaged file does not hold back another's revocations.
 */
record CrlFileLoader(List<Path> paths, boolean areWhole)
    implements Reloadable.Loader<CrlFileLoader.Contents> {
  private static final String KEY = "crls";

  @Override
  public boolean keepsFilesApart() {
    return true;
  }

  @Override
  public Optional<Contents> load(Problems problems, @Nullable Contents previous) {
    Map<Path, FileState> before = previous == null ? Map.of() : previous.byFile();
    Map<Path, Optional<FileState>> read = new LinkedHashMap<>();
    for (Path path : paths) {
      List<Path> files = filesAt(path, problems);
      if (files.isEmpty()) {
        read.put(path, Optional.empty());
      }
      files.forEach(
          file -> read.computeIfAbsent(file, unread -> stateOf(file, before.get(file), problems)));
    }
    // What fails under a new name may be meant to replace the files that have just gone.
    FileState vanished =
        new FileState(
            null,
            before.entrySet().stream()
                .filter(each -> !read.containsKey(each.getKey()))
                .flatMap(each -> each.getValue().crls().stream())
                .toList());
    Map<Path, FileState> after = new LinkedHashMap<>();
    read.forEach(
        (file, state) -> after.put(file, state.orElse(before.getOrDefault(file, vanished))));
    return Optional.of(Contents.of(after));
  }

  private Optional<FileState> stateOf(Path file, @Nullable FileState before, Problems problems) {
    Fingerprint fingerprint = Fingerprint.of(List.of(file));
    if (before != null && fingerprint.equals(before.fingerprint())) {
      return Optional.of(before);
    }
    try (InputStream in = Files.newInputStream(file)) {
      List<Crl> crls = new ArrayList<>();
      InputStream limited = new LimitedInput(in, Files.size(file), CrlReader.MOST_BYTES);
      CrlReader.read(limited, new CrlOrigin("in " + file, areWhole), crls::add);
      return Optional.of(new FileState(fingerprint, crls));
    } catch (BadDataException e) {
      problems.add(
          KEY,
          "cannot read " + file + ": " + e.getMessage(),
          "name only CRL files, and folders that hold nothing else; copy a damaged one again");
    } catch (IOException e) {
      InputFiles.explain(file, e).within("cannot open " + file).report(problems, KEY);
    }
    return Optional.empty();
  }

  /** Returns none only after adding a problem. */
  private static List<Path> filesAt(Path path, Problems problems) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try {
      List<Path> files = InputFiles.listFolder(path);
      if (files.isEmpty()) {
        problems.add(KEY, "the folder " + path + " has no files", "put the CAs' CRLs in it");
      }
      return files;
    } catch (IOException e) {
      problems.add(KEY, "cannot list the folder " + path, "check its permissions", e, 0);
      return List.of();
    }
  }

  /** The last good CRLs of a file. The fingerprint is null if they came from other files. */
  record FileState(@Nullable Fingerprint fingerprint, List<Crl> crls) {}

  /** The CRLs in force. */
  record Contents(Map<Path, FileState> byFile, Map<DistinguishedName, List<Crl>> byIssuer) {
    static Contents of(Map<Path, FileState> byFile) {
      return new Contents(
          byFile,
          byFile.values().stream()
              .flatMap(file -> file.crls().stream())
              .distinct()
              .collect(Collectors.groupingBy(Crl::issuer)));
    }
  }
}
