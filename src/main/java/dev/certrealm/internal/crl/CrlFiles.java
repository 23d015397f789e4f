package dev.certrealm.internal.crl;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.input.InputFiles;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.ListedCrl;
import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.LimitedInput;
import dev.certrealm.internal.status.Status;
import dev.certrealm.internal.status.StatusQuery;
import dev.certrealm.internal.status.StatusSource;
import dev.certrealm.internal.status.Target;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The CRLs in a realm's files and folders. */
public final class CrlFiles implements StatusSource {
  private static final String KEY = "crls";

  private final Reloadable<Map<DistinguishedName, List<Crl>>> byIssuer;

  private CrlFiles(Reloadable<Map<DistinguishedName, List<Crl>>> byIssuer) {
    this.byIssuer = byIssuer;
  }

  /** Reads them all, or returns nothing after adding problems. */
  public static Optional<CrlFiles> load(List<Path> paths, Problems problems) {
    if (paths.isEmpty()) {
      problems.add(KEY, "it is set but empty", "list at least one file or folder, or remove it");
      return Optional.empty();
    }
    return Reloadable.<Map<DistinguishedName, List<Crl>>>load(
            "the CRLs", paths, (found, previous) -> Optional.of(read(paths, found)), problems)
        .map(CrlFiles::new);
  }

  public Reloadable<?> reloadable() {
    return byIssuer;
  }

  public List<ListedCrl> listed() {
    return byIssuer.get().values().stream()
        .flatMap(List::stream)
        .map(Crl::listed)
        .sorted(Comparator.comparing(ListedCrl::source))
        .toList();
  }

  /** Returns those whose issuer has the right name. */
  public List<Crl> candidatesFor(Target target) {
    Map<DistinguishedName, List<Crl>> current = byIssuer.get();
    return target.crlIssuers().stream()
        .flatMap(name -> current.getOrDefault(name, List.of()).stream())
        .toList();
  }

  @Override
  public Kind kind() {
    return Kind.CRL_FILES;
  }

  @Override
  public Status statusOf(Target target, StatusQuery query) throws FaultException {
    List<Crl> crls = candidatesFor(target);
    if (crls.isEmpty()) {
      String names =
          target.crlIssuers().stream()
              .map(DistinguishedName::toString)
              .collect(Collectors.joining(" or "));
      return new Status.Unknown(List.of("revocation.crls has no CRL from " + names));
    }
    return CrlCheck.statusOf(target, crls, query);
  }

  @Override
  public boolean holdsRevocationOf(Target target, StatusQuery query) throws FaultException {
    return statusOf(target, query) instanceof Status.Revoked;
  }

  private static Map<DistinguishedName, List<Crl>> read(List<Path> paths, Problems problems) {
    List<Crl> crls = new ArrayList<>();
    for (Path file : paths.stream().flatMap(path -> filesAt(path, problems)).distinct().toList()) {
      try (InputStream in = Files.newInputStream(file)) {
        InputStream limited = new LimitedInput(in, Files.size(file), CrlReader.MOST_BYTES);
        CrlReader.read(limited, "in " + file, crls::add);
      } catch (BadDataException e) {
        problems.add(
            KEY,
            "cannot read " + file + ": " + e.getMessage(),
            "name only CRL files, and folders that hold nothing else; copy a damaged one again");
      } catch (IOException e) {
        InputFiles.explain(file, e).within("cannot open " + file).report(problems, KEY);
      }
    }
    return crls.stream().collect(Collectors.groupingBy(Crl::issuer));
  }

  private static Stream<Path> filesAt(Path path, Problems problems) {
    if (!Files.isDirectory(path)) {
      return Stream.of(path);
    }
    try {
      List<Path> files = InputFiles.listFolder(path);
      if (files.isEmpty()) {
        problems.add(KEY, "the folder " + path + " has no files", "put the CAs' CRLs in it");
      }
      return files.stream();
    } catch (IOException e) {
      problems.add(KEY, "cannot list the folder " + path, "check its permissions", e, 0);
      return Stream.empty();
    }
  }
}
