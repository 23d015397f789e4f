package dev.certrealm.revocation;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.trust.RevocationContext;
import dev.certrealm.trust.RevocationFinding;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides about a whole path from the status of each certificate on it. Thread-safe. */
final class PathCheck {
  private static final Logger LOG = LoggerFactory.getLogger(RevocationChecker.class);
  private static final Duration REUSE_OF_ASSUMPTION = Duration.ofSeconds(5);
  private static final Duration WARNING_INTERVAL = Duration.ofMinutes(1);
  private static final int MOST_WARNINGS_KEPT = 1000;

  private final List<StatusSource> sources;
  private final RevocationChecker.Scope scope;
  private final RevocationChecker.OnUnknown onUnknown;
  private final Cache<String, Instant> lastWarned =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_WARNINGS_KEPT).build();

  PathCheck(
      List<StatusSource> sources,
      RevocationChecker.Scope scope,
      RevocationChecker.OnUnknown onUnknown) {
    this.sources = List.copyOf(sources);
    this.scope = scope;
    this.onUnknown = onUnknown;
  }

  RevocationFinding check(RevocationContext context) throws FaultException {
    Inquiry inquiry = new Inquiry(context, sources, scope);
    int anchorAt = context.path().size() - 1;
    List<Target> targets = targetsIn(context);
    Instant validUntil = Instant.MAX;
    List<Fault> unknowns = new ArrayList<>();
    // From the top, so that nothing is fetched from an address that a revoked CA has written.
    for (int i = targets.size() - 1; i >= 0; i--) {
      Target target = targets.get(i);
      String name = (i == 0 ? "" : "the CA ") + target.certificate();
      Status status = inquiry.statusOf(target);
      if (status instanceof Status.Revoked revoked) {
        return new RevocationFinding.Barred(revokedFault(name, target, revoked), i == 0);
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
        return new RevocationFinding.Barred(unknowns.get(0), false);
      }
      unknowns.forEach(unknown -> warn(unknown, context.now()));
      inquiry.reuseThrough(context.now().plus(REUSE_OF_ASSUMPTION));
    }
    return new RevocationFinding.Clear(validUntil, inquiry.reusableUntil(), !unknowns.isEmpty());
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
