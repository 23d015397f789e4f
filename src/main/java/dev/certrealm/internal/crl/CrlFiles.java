package dev.certrealm.internal.crl;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.ListedCrl;
import dev.certrealm.internal.path.SourceState;
import dev.certrealm.internal.status.Target;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The CRLs in a realm's files and folders. */
public final class CrlFiles {
  private final Reloadable<CrlFileLoader.Contents> contents;

  private CrlFiles(Reloadable<CrlFileLoader.Contents> contents) {
    this.contents = contents;
  }

  /** Reads them all, or returns nothing after adding problems. */
  public static Optional<CrlFiles> load(List<Path> paths, boolean areWhole, Problems problems) {
    return Reloadable.load("the CRLs", paths, new CrlFileLoader(paths, areWhole), problems)
        .map(CrlFiles::new);
  }

  public Reloadable<?> reloadable() {
    return contents;
  }

  public List<ListedCrl> listed() {
    return contents.get().byIssuer().values().stream()
        .flatMap(List::stream)
        .map(Crl::listed)
        .sorted(Comparator.comparing(ListedCrl::source))
        .toList();
  }

  /** Returns those whose issuer has the right name. */
  public List<Crl> candidatesFor(Target target) {
    Map<DistinguishedName, List<Crl>> current = contents.get().byIssuer();
    return target.crlIssuers().stream()
        .flatMap(name -> current.getOrDefault(name, List.of()).stream())
        .toList();
  }

  public Stream<Crl> all() {
    return contents.get().byIssuer().values().stream().flatMap(List::stream);
  }

  /** {@code problemOf} says why a CRL clears nobody. */
  public Stream<SourceState> states(Function<Crl, Optional<String>> problemOf) {
    return contents.get().byFile().entrySet().stream()
        .filter(file -> !file.getValue().crls().isEmpty())
        .map(file -> stateOf(file.getKey(), file.getValue().crls(), problemOf));
  }

  private static SourceState stateOf(
      Path file, List<Crl> crls, Function<Crl, Optional<String>> problemOf) {
    Crl first = Collections.min(crls, Comparator.comparing(Crl::freshUntil));
    String problem =
        crls.stream().flatMap(crl -> problemOf.apply(crl).stream()).findFirst().orElse(null);
    Instant issued = Collections.min(crls, Comparator.comparing(Crl::thisUpdate)).thisUpdate();
    return new SourceState(
        SafeText.escape(file.toString()), issued, first.listed().nextUpdate(), problem, problem);
  }
}
