package dev.certrealm.trust;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.trust.Verdict.Refused;
import dev.certrealm.trust.Verdict.Stage;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One depth-first search from the client towards the anchors (RFC 4158). It follows only true
 * signatures, so a forgery is never reported as merely expired.
 */
final class PathSearch {
  private final AnchoredTrust trust;
  private final PresentedChain chain;
  private final Instant now;
  private final Budget budget;
  private final PathValidator validator;
  private final List<ParsedCertificate> path = new ArrayList<>();
  private @Nullable Refused closest;

  PathSearch(AnchoredTrust trust, PathRules rules, PresentedChain chain, Instant now) {
    this.trust = trust;
    this.chain = chain;
    this.now = now;
    this.budget = new Budget(chain.client());
    this.validator = new PathValidator(rules, chain.signatures(), budget, now);
  }

  Verdict run() {
    path.add(chain.client());
    try {
      if ((trust.admits(chain.client()) && holds()) || extend()) {
        return new Verdict.Trusted(List.copyOf(path), Dates.earliestEnd(path));
      }
      return Objects.requireNonNull(closest, "every way that fails leaves a refusal");
    } catch (FaultException spent) {
      return new Refused(Stage.SEARCH, spent.fault(), List.of(chain.client()));
    }
  }

  /** Tries each issuer of the path's last certificate. On success the whole path is left. */
  private boolean extend() throws FaultException {
    ParsedCertificate last = path.get(path.size() - 1);
    List<ParsedCertificate> wrongIssuers = new ArrayList<>();
    boolean followedAny = false;
    for (ParsedCertificate issuer : likeliestFirst(last)) {
      budget.chargeCandidate();
      boolean isAnchor = trust.isAnchor(issuer);
      if (isAnchor ? path.contains(issuer) : path.stream().anyMatch(issuer::isSameEntityAs)) {
        continue;
      }
      if (!mayHaveSigned(issuer, last)) {
        wrongIssuers.add(issuer);
        continue;
      }
      followedAny = true;
      path.add(issuer);
      if (isAnchor ? holds() : extend()) {
        return true;
      }
      path.remove(path.size() - 1);
    }
    if (!followedAny) {
      remember(Stage.SEARCH, DeadEnd.explain(path, wrongIssuers, trust, chain));
    }
    return false;
  }

  /** The order depends on nothing but the certificates, so shuffled hints give the same answer. */
  private List<ParsedCertificate> likeliestFirst(ParsedCertificate certificate) {
    Comparator<ParsedCertificate> order =
        Comparator.comparing((ParsedCertificate issuer) -> KeyIdMatch.of(certificate, issuer))
            .thenComparing(issuer -> !trust.isAnchor(issuer))
            .thenComparing(issuer -> !issuer.isValidAt(now))
            .thenComparing(ParsedCertificate::notAfter, Comparator.reverseOrder())
            .thenComparing(Comparator.naturalOrder());
    return trust.issuersOf(certificate, chain).sorted(order).toList();
  }

  private boolean mayHaveSigned(ParsedCertificate issuer, ParsedCertificate certificate) {
    // An incomplete key cannot be tried yet. The judge completes it, and checks every signature.
    return Algorithms.inheritsParameters(issuer.publicKey())
        || chain.signatures().isSignedBy(certificate, issuer.publicKey());
  }

  /** Validates the path, which ends at an anchor. Only a spent budget is thrown. */
  private boolean holds() throws FaultException {
    try {
      validator.validate(path);
      return true;
    } catch (FaultException e) {
      if (e.fault().reason() == Reason.LIMIT_EXCEEDED) {
        throw e;
      }
      remember(Stage.VALIDATION, e.fault());
      return false;
    }
  }

  private void remember(Stage stage, Fault fault) {
    Refused refused = new Refused(stage, fault, path);
    closest = closest == null ? refused : closest.orCloser(refused);
  }
}
