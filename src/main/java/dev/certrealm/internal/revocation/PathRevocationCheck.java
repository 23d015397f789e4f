package dev.certrealm.internal.revocation;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.crl.CrlFiles;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.ListedCrl;
import dev.certrealm.internal.path.RevocationCheck;
import dev.certrealm.internal.path.RevocationContext;
import dev.certrealm.internal.path.RevocationFinding;
import dev.certrealm.internal.status.Freshness;
import dev.certrealm.internal.status.Status;
import dev.certrealm.internal.status.StatusQuery;
import dev.certrealm.internal.status.StatusSource;
import dev.certrealm.internal.status.Target;
import dev.certrealm.revocation.RevocationChecker;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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

  private final @Nullable CrlFiles files;
  private final List<StatusSource> sources;
  private final AtomicLong fetchedVersion;
  private final RevocationChecker.Scope scope;
  private final RevocationChecker.OnUnknown onUnknown;
  private final Cache<String, Instant> lastWarned =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_WARNINGS_KEPT).build();

  /** The sources count {@code fetchedVersion} up whenever they learn something new. */
  public PathRevocationCheck(
      @Nullable CrlFiles files,
      List<StatusSource> sources,
      AtomicLong fetchedVersion,
      RevocationChecker.Scope scope,
      RevocationChecker.OnUnknown onUnknown) {
    this.files = files;
    this.sources = List.copyOf(sources);
    this.fetchedVersion = fetchedVersion;
    this.scope = scope;
    this.onUnknown = onUnknown;
  }

  @Override
  public long version() {
    return fetchedVersion.get() + (files == null ? 0 : files.reloadable().version());
  }

  @Override
  public List<Reloadable<?>> reloadables() {
    return files == null ? List.of() : List.of(files.reloadable());
  }

  @Override
  public List<ListedCrl> crls() {
    return files == null ? List.of() : files.listed();
  }

  @Override
  public int mostNeedingStatus() {
    return scope == RevocationChecker.Scope.CHAIN ? Integer.MAX_VALUE : 1;
  }

  @Override
  public RevocationFinding check(RevocationContext context) throws FaultException {
    StatusQuery query = new StatusQuery(context, sources, scope == RevocationChecker.Scope.CHAIN);
    int anchorAt = context.path().size() - 1;
    List<Target> targets = targetsIn(context);
    Instant validUntil = Instant.MAX;
    List<Fault> unknowns = new ArrayList<>();
    // From the top, so that nothing is fetched from an address that a revoked CA has written.
    for (int i = targets.size() - 1; i >= 0; i--) {
      Target target = targets.get(i);
      String name = (i == 0 ? "" : "the CA ") + target.certificate();
      Status status = query.statusOf(target);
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
      }
    }
    if (!unknowns.isEmpty()) {
      if (onUnknown == RevocationChecker.OnUnknown.REJECT) {
        return new RevocationFinding.Barred(unknowns.get(0), null);
      }
      unknowns.forEach(unknown -> warn(unknown, context.now()));
      query.reuseThrough(context.now().plus(REUSE_OF_ASSUMPTION));
    }
    return new RevocationFinding.Clear(validUntil, query.reusableUntil(), !unknowns.isEmpty());
  }

  /** Returns those in scope that have an issuer, the client first. */
  private List<Target> targetsIn(RevocationContext context) {
    List<ParsedCertificate> path = context.path();
    boolean isLeafOnly = scope == RevocationChecker.Scope.LEAF;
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
            + " mend what revocation.fetch asks",
        name,
        now,
        unknown.text());
  }

  /** An outage would otherwise write a line for every request. */
  private void warn(Fault unknown, Instant now) {
    String timeless = unknown.message().replace(now.toString(), "");
    Instant last = lastWarned.getIfPresent(timeless);
    if (last == null || Duration.between(last, now).abs().compareTo(WARNING_INTERVAL) >= 0) {
      lastWarned.put(timeless, now);
      LOG.warn("Not rejecting, as revocation.on_unknown is allow: {}", unknown.message());
    }
  }
}
