package dev.certrealm.revocation;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.trust.RevocationContext;
import dev.certrealm.trust.SignatureRules;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The asking of the sources about one path, and about the signers of their data. */
final class Inquiry {
  private final RevocationContext context;
  private final List<StatusSource> sources;
  private final CrlSigners signers;
  private Instant reusableUntil = Instant.MAX;

  Inquiry(RevocationContext context, List<StatusSource> sources, RevocationChecker.Scope scope) {
    this.context = context;
    this.sources = sources;
    this.signers = new CrlSigners(context, scope, this);
  }

  /** Asks in order until one knows. A later source is heard only if it holds a revocation. */
  Status statusOf(Target target) throws FaultException {
    return ask(sources, target);
  }

  /** Asks about a certificate that no OCSP responder can speak for. */
  Status statusByCrls(Target target) throws FaultException {
    return ask(sources.stream().filter(source -> !(source instanceof OcspSource)).toList(), target);
  }

  boolean fetchesCrls() {
    return sources.stream().anyMatch(CrlSource.class::isInstance);
  }

  private Status ask(List<StatusSource> asked, Target target) throws FaultException {
    Set<String> told = new HashSet<>();
    List<String> causes = new ArrayList<>();
    Status good = null;
    for (StatusSource source : asked) {
      if (good != null && !source.holdsRevocationOf(target, this)) {
        continue;
      }
      Status status = source.statusOf(target, this);
      if (status instanceof Status.Revoked) {
        return status;
      } else if (status instanceof Status.Unknown unknown) {
        // Shortened for each source, so that one's many causes cannot crowd out another's.
        List<String> untold = unknown.causes().stream().filter(told::add).toList();
        if (!untold.isEmpty()) {
          causes.add(new Status.Unknown(untold).text());
        }
      } else if (good == null) {
        good = status;
      }
    }
    return good != null ? good : new Status.Unknown(causes);
  }

  Instant now() {
    return context.now();
  }

  Duration elapsed() {
    return context.elapsed();
  }

  SignatureRules signatures() {
    return context.signatures();
  }

  CrlSigners signers() {
    return signers;
  }

  /** Notes that after this second, asking again could give another answer or start a refresh. */
  void reuseThrough(Instant second) {
    reusableUntil = Freshness.earlier(reusableUntil, second.isBefore(now()) ? now() : second);
  }

  Instant reusableUntil() {
    return reusableUntil;
  }
}
