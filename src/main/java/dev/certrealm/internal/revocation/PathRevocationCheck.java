package dev.certrealm.internal.revocation;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.path.ListedCrl;
import dev.certrealm.internal.path.RevocationCheck;
import dev.certrealm.internal.path.RevocationContext;
import dev.certrealm.internal.path.RevocationDoubt;
import dev.certrealm.internal.path.RevocationFinding;
import dev.certrealm.internal.path.ServedRealm;
import dev.certrealm.internal.path.SourceState;
import dev.certrealm.internal.status.Freshness;
import dev.certrealm.internal.status.Status;
import dev.certrealm.internal.status.StatusQuery;
import dev.certrealm.internal.status.Target;
import dev.certrealm.revocation.RevocationChecker;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides about a whole path from the status of each certificate on it. Thread-safe. */
public final class PathRevocationCheck implements RevocationCheck {
  public static final Bridge<Function<RevocationChecker, RevocationCheck>> OF =
      new Bridge<>(RevocationChecker.class);

  /** Starts a checker whose problems are reported below the given prefix. */
  public static final Bridge<Function<String, RevocationChecker.Builder>> BUILDER =
      new Bridge<>(RevocationChecker.class);

  private static final Logger LOG = LoggerFactory.getLogger(RevocationChecker.class);
  private static final Duration REUSE_OF_ASSUMPTION = Duration.ofSeconds(5);
  private static final Duration WARNING_INTERVAL = Duration.ofMinutes(1);
  private static final int MOST_WARNINGS_KEPT = 1000;

  private final Sources sources;
  private final RevocationRules rules;
  private final Cache<String, Instant> lastWarned =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_WARNINGS_KEPT).build();

  public PathRevocationCheck(Sources sources, RevocationRules rules) {
    this.sources = sources;
    this.rules = rules;
  }

  @Override
  public long version() {
    return sources.version();
  }

  @Override
  public List<Reloadable<?>> reloadables() {
    return sources.reloadables();
  }

  @Override
  public List<ListedCrl> crls() {
    return sources.files() == null ? List.of() : sources.files().listed();
  }

  @Override
  public List<SourceState> sources(Instant now) {
    return sources.fetching().states(sources.listed(), now);
  }

  @Override
  public boolean clearsNobody(Instant now) {
    return rules.onUnknown() == RevocationChecker.OnUnknown.REJECT
        && sources.listed() != null
        && sources.inOrder().size() == 1
        && sources
            .listed()
            .hasNoneFreshAt(now.truncatedTo(ChronoUnit.SECONDS).minus(rules.grace()));
  }

  @Override
  public long fetches(boolean ofSuccesses) {
    return sources.fetching().fetches(ofSuccesses);
  }

  @Override
  public List<ListedCrl> awaitFetchedCrls(Instant now) {
    return sources.listed() == null ? List.of() : sources.listed().awaitCurrent(now);
  }

  @Override
  public List<ListedCertificate> ocspSigners() {
    return sources.ocspSigners().get();
  }

  @Override
  public boolean allowsSha1() {
    return rules.allowsSha1();
  }

  @Override
  public void serve(Object owner, ServedRealm realm) {
    sources.fetching().serve(owner, realm, sources.listed());
  }

  @Override
  public int mostNeedingStatus() {
    return checksCas() ? Integer.MAX_VALUE : 1;
  }

  @Override
  public RevocationFinding check(RevocationContext context) throws FaultException {
    StatusQuery query = new StatusQuery(context, sources.inOrder(), checksCas());
    List<String> stale = new ArrayList<>();
    boolean isClientUnknown = false;
    int anchorAt = context.path().size() - 1;
    List<Target> targets = targetsIn(context);
    Instant validUntil = Instant.MAX;
    List<Fault> unknowns = new ArrayList<>();
    // From the top, so that nothing is fetched from an address that a revoked CA has written.
    for (int i = targets.size() - 1; i >= 0; i--) {
      Target target = targets.get(i);
      String name = (i == 0 ? "" : "the CA ") + target.certificate();
      Status status = query.statusByAnyResort(target);
      if (i < anchorAt && status instanceof Status.Unknown unknown && !rules.grace().isZero()) {
        Status lenient = query.statusWithGrace(target, rules.grace());
        status = lenient instanceof Status.Unknown ? status : lenient;
        if (lenient instanceof Status.Good) {
          stale.add(name + " is accepted on stale data: " + unknown.text());
        }
      }
      if (status instanceof Status.Revoked revoked) {
        return new RevocationFinding.Barred(
            revokedFault(name, target, revoked), target.certificate());
      } else if (i >= anchorAt) {
        // What the realm lists is trusted on the operator's word, unless known to be revoked.
        continue;
      }
      if (status instanceof Status.Good good) {
        validUntil = Freshness.earlier(validUntil, good.until());
      } else if (status instanceof Status.Unknown unknown) {
        unknowns.add(0, unknownFault(name, unknown, context.now()));
        isClientUnknown = i == 0;
      }
    }
    if (!unknowns.isEmpty() && rules.onUnknown() == RevocationChecker.OnUnknown.REJECT) {
      return new RevocationFinding.Barred(
          isClientUnknown ? unknowns.get(0) : namingScope(unknowns.get(0)), null);
    }
    unknowns.forEach(
        unknown -> warn("revocation.on_unknown is allow", unknown.message(), context.now()));
    stale.forEach(each -> warn("revocation.grace allows", each, context.now()));
    RevocationDoubt doubt =
        !unknowns.isEmpty()
            ? RevocationDoubt.UNKNOWN
            : stale.isEmpty() ? null : RevocationDoubt.STALE;
    if (doubt != null) {
      query.reuseThrough(context.now().plus(REUSE_OF_ASSUMPTION));
    }
    return new RevocationFinding.Clear(validUntil, query.reusableUntil(), doubt);
  }

  private boolean checksCas() {
    return rules.scope() == RevocationChecker.Scope.CHAIN;
  }

  private static Fault namingScope(Fault unknown) {
    return new Fault(
        unknown.reason(),
        unknown.message()
            + "; to check the client's certificate alone, set revocation.scope to leaf");
  }

  /** Returns those in scope that have an issuer, the client first. */
  private List<Target> targetsIn(RevocationContext context) {
    List<ParsedCertificate> path = context.path();
    boolean isLeafOnly = !checksCas();
    List<List<ParsedCertificate>> lines =
        isLeafOnly && path.size() > 1 ? List.of(path) : List.of(path, context.anchorAndAbove());
    return lines.stream()
        .flatMap(
            line -> IntStream.range(0, line.size() - 1).mapToObj(i -> line.subList(i, line.size())))
        .limit(isLeafOnly ? 1 : Long.MAX_VALUE)
        .map(Target::new)
        .toList();
  }

  private static Fault revokedFault(String name, Target target, Status.Revoked revoked) {
    return Fault.of(
        Reason.REVOKED,
        "%s with serial number %s %s; %s",
        name,
        SafeText.quote(target.serialNumber().toString(16)),
        revoked.fact(),
        revoked.isHold() ? "have its issuer lift the hold" : "have a new certificate issued");
  }

  private static Fault unknownFault(String name, Status.Unknown unknown, Instant now) {
    return Fault.of(
        Reason.REVOCATION_UNKNOWN,
        "whether %s is revoked is not known at %s: %s; supply a fresh CRL in revocation.crls, or"
            + " repair the servers that revocation.fetch asks",
        name,
        now,
        unknown.text());
  }

  /** An outage would otherwise write a line for every request. */
  private void warn(String setting, String message, Instant now) {
    String timeless = message.replace(now.toString(), "");
    Instant last = lastWarned.getIfPresent(timeless);
    if (last == null || Duration.between(last, now).abs().compareTo(WARNING_INTERVAL) >= 0) {
      lastWarned.put(timeless, now);
      LOG.warn("Not rejecting, as {}: {}", setting, message);
    }
  }
}
