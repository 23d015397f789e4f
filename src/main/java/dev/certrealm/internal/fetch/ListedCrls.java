package dev.certrealm.internal.fetch;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.crl.CrlCheck;
import dev.certrealm.internal.crl.CrlFiles;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.path.ListedCrl;
import dev.certrealm.internal.path.ServedRealm;
import dev.certrealm.internal.path.SourceState;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.Status;
import dev.certrealm.internal.status.StatusQuery;
import dev.certrealm.internal.status.StatusSource;
import dev.certrealm.internal.status.Target;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The CRLs that {@code revocation.crls} lists, in files and at addresses. */
public final class ListedCrls implements StatusSource {
  // Once one address has served a CA's CRL, how long another may take that has not been heard yet.
  private static final Duration WAIT_FOR_MORE = Duration.ofMillis(500);

  private final @Nullable CrlFiles files;
  private final List<Fetcher.Key> keys;
  private final boolean areWhole;
  private final CrlDownloads downloads;
  private final Supplier<List<ServedRealm>> realms;
  private final SeenSigners seen = new SeenSigners();

  ListedCrls(
      @Nullable CrlFiles files,
      List<URI> addresses,
      boolean areWhole,
      CrlDownloads downloads,
      Supplier<List<ServedRealm>> realms) {
    this.files = files;
    this.keys =
        addresses.stream().distinct().map(uri -> new Fetcher.Key(uri, null, new Listed())).toList();
    this.areWhole = areWhole;
    this.downloads = downloads;
    this.realms = realms;
  }

  @Override
  public Kind kind() {
    return Kind.LISTED_CRLS;
  }

  List<URI> addresses() {
    return keys.stream().map(Fetcher.Key::address).toList();
  }

  Stream<SourceState> states(Instant now) {
    CrlHealth health = healthAt(now);
    return Stream.concat(
        files == null ? Stream.empty() : files.states(health::problemOf),
        keys.stream()
            .map(
                key ->
                    health.completing(
                        downloads.settings().log().stateOf(key.address(), true, now),
                        heldAt(key))));
  }

  private CrlHealth healthAt(Instant now) {
    Instant second = now.truncatedTo(ChronoUnit.SECONDS);
    List<List<ParsedCertificate>> signers = signers();
    return new CrlHealth(
        inFilesAndHeld().toList(),
        realms.get().stream()
            .map(ServedRealm::signatures)
            .distinct()
            .map(rules -> new CrlMerge(signers, List.of(), rules, null, second))
            .toList(),
        second);
  }

  public List<ListedCrl> awaitCurrent(Instant now) {
    downloads
        .fetcher()
        .allEnded()
        .completeOnTimeout(null, downloads.settings().timeout().toMillis(), TimeUnit.MILLISECONDS)
        .join();
    return served().flatMap(healthAt(now)::relevantIn).map(Crl::listed).toList();
  }

  /** An address that has not answered yet may still bring a fresh one. */
  public boolean hasNoneFreshAt(Instant second) {
    return keys.stream().allMatch(downloads.fetcher()::hasTried)
        && inFilesAndHeld().noneMatch(crl -> crl.isFreshAt(second));
  }

  private Stream<Crl> inFilesAndHeld() {
    return Stream.concat(files == null ? Stream.empty() : files.all(), allHeld().stream());
  }

  /** Starts the fetches that are due by the realm's clock. */
  void refresh(ServedRealm realm) {
    Moment now =
        new Moment(
            Instant.ofEpochSecond(realm.clock().instant().getEpochSecond()), System.nanoTime());
    keys.forEach(key -> downloads.fetcher().start(key, job(key, realm.signatures()), now));
  }

  @Override
  public Status statusOf(Target target, StatusQuery query) throws FaultException {
    if (keys.isEmpty()) {
      return statusByHeld(target, query);
    }
    noteSigners(target, query);
    awaitFirstAttempts(target, query);
    List<String> causes = new ArrayList<>();
    Status status = statusOf(target, gather(target, query, causes));
    // An address that has served nothing yet may be the one for this CA.
    List<Fetcher.Key> silent = keys.stream().filter(key -> heldAt(key).all().isEmpty()).toList();
    if (status instanceof Status.Unknown && !silent.isEmpty()) {
      fetch(silent, query, causes);
      status = statusOf(target, gather(target, query, causes));
    }
    return status instanceof Status.Unknown unknown
        ? new Status.Unknown(
            Stream.concat(causes.stream(), unknown.causes().stream()).distinct().toList())
        : status;
  }

  private void noteSigners(Target target, StatusQuery query) throws FaultException {
    if (seen.widen(query.signers().candidatesFor(target))) {
      keysServing(target).forEach(downloads.fetcher()::endPause);
    }
  }

  /**
   * Nobody knows whose CRL an address serves until it has answered, so this waits for whichever
   * answers next. Once the CA's is there, a slow server of some other CA is not waited for long.
   */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void awaitFirstAttempts(Target target, StatusQuery query) {
    Duration timeout = downloads.settings().timeout();
    Moment now = Moment.of(query);
    List<Flight> flights = new ArrayList<>();
    keys.stream()
        .filter(key -> !downloads.fetcher().hasTried(key))
        .forEach(
            key -> flights.add(downloads.fetcher().start(key, job(key, query.signatures()), now)));
    while (!flights.isEmpty()) {
      List<Crl> fetched = fetchedFor(target);
      boolean hasEnough =
          !fetched.isEmpty()
              && fetched.stream()
                  .allMatch(crl -> !crl.isDelta() && crl.deltaAddresses(target).isEmpty());
      CompletableFuture<Optional<String>> any = new CompletableFuture<>();
      flights.forEach(flight -> flight.end().thenRun(() -> any.complete(Optional.empty())));
      Duration wait = hasEnough && WAIT_FOR_MORE.compareTo(timeout) < 0 ? WAIT_FOR_MORE : timeout;
      if (new Flight(any, flights.get(0).startNanos(), () -> false)
          .await(wait, timeout, query)
          .isPresent()) {
        query.reuseThrough(query.now());
        return;
      }
      flights.removeIf(flight -> flight.end().isDone());
    }
  }

  /** Returns those whose issuer has the right name, after fetching what is due. */
  GatheredCrls gather(Target target, StatusQuery query, List<String> causes) {
    GatheredCrls crls = new GatheredCrls(target, query);
    crls.addFromFiles(files == null ? List.of() : files.candidatesFor(target));
    for (Fetcher.Result<HeldCrls> result : fetch(keysServing(target), query, causes)) {
      result.value().ifPresent(held -> crls.add(result, held, crlsFor(target, held)));
    }
    return crls;
  }

  private List<Fetcher.Result<HeldCrls>> fetch(
      List<Fetcher.Key> wanted, StatusQuery query, List<String> causes) {
    // All are started first, so that the waits overlap.
    if (wanted.size() > 1) {
      wanted.forEach(
          key -> downloads.fetcher().start(key, job(key, query.signatures()), Moment.of(query)));
    }
    List<Fetcher.Result<HeldCrls>> results = new ArrayList<>();
    for (Fetcher.Key key : wanted) {
      Fetcher.Result<HeldCrls> result =
          downloads.fetcher().get(key, job(key, query.signatures()), query);
      result
          .failure()
          .ifPresent(
              failure ->
                  causes.add("the CRL from " + Addresses.show(key.address()) + ": " + failure));
      results.add(result);
    }
    return results;
  }

  private static Status statusOf(Target target, GatheredCrls crls) throws FaultException {
    return crls.all().isEmpty() ? noCrlFor(target) : crls.status();
  }

  private Status statusByHeld(Target target, StatusQuery query) throws FaultException {
    List<Crl> crls = heldFor(target);
    return crls.isEmpty() ? noCrlFor(target) : CrlCheck.statusOf(target, crls, query);
  }

  private static Status noCrlFor(Target target) {
    String names =
        target.crlIssuers().stream()
            .map(DistinguishedName::toString)
            .collect(Collectors.joining(" or "));
    return new Status.Unknown(List.of("revocation.crls has no CRL from " + names));
  }

  @Override
  public boolean holdsRevocationOf(Target target, StatusQuery query) throws FaultException {
    return statusByHeld(target, query) instanceof Status.Revoked;
  }

  /** Returns those whose issuer has the right name, and fetches nothing. */
  List<Crl> heldFor(Target target) {
    List<Crl> inFiles = files == null ? List.of() : files.candidatesFor(target);
    return keys.isEmpty()
        ? inFiles
        : Stream.concat(inFiles.stream(), fetchedFor(target).stream()).toList();
  }

  private HeldCrls heldAt(Fetcher.Key key) {
    return downloads.fetcher().peek(key).orElse(HeldCrls.NONE);
  }

  private Stream<HeldCrls> served() {
    return keys.stream().flatMap(key -> downloads.fetcher().peek(key).stream());
  }

  private List<Fetcher.Key> keysServing(Target target) {
    return downloads.fetcher().holding(keys, held -> !crlsFor(target, held).isEmpty());
  }

  private List<Crl> fetchedFor(Target target) {
    return served().flatMap(held -> crlsFor(target, held).stream()).toList();
  }

  private static List<Crl> crlsFor(Target target, HeldCrls held) {
    List<DistinguishedName> issuers = target.crlIssuers();
    return held.concerning(target).stream().filter(crl -> issuers.contains(crl.issuer())).toList();
  }

  /**
   * Over plain http, anyone on the way could pass off one part of some other CA's CRL as the whole.
   */
  private CrlDownload job(Fetcher.Key key, SignatureRules rules) {
    boolean isWhole = areWhole && "https".equalsIgnoreCase(key.address().getScheme());
    return downloads.job(key, isWhole, now -> new CrlMerge(signers(), allHeld(), rules, null, now));
  }

  private List<Crl> allHeld() {
    return served().flatMap(held -> held.all().stream()).toList();
  }

  private List<List<ParsedCertificate>> signers() {
    Stream<List<ParsedCertificate>> listed =
        realms.get().stream()
            .flatMap(
                realm ->
                    Stream.concat(
                        realm.anchors().get().stream(), realm.intermediates().get().stream()))
            .map(List::of);
    return Stream.concat(seen.paths().stream(), listed).toList();
  }

  private record Listed() {}
}
