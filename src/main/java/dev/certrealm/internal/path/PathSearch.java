package dev.certrealm.internal.path;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.checks.PathRules;
import dev.certrealm.internal.checks.PathValidator;
import dev.certrealm.internal.checks.SearchBudget;
import dev.certrealm.internal.checks.ValidityCheck;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.Unexpected;
import dev.certrealm.internal.path.Verdict.Refused;
import dev.certrealm.internal.path.Verdict.Stage;
import dev.certrealm.internal.signature.ProviderOutageException;
import dev.certrealm.internal.signature.SignatureRules;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * One depth-first search from the client towards the trust anchors (RFC 4158). It follows only
 * valid signatures, so a forgery is never reported as merely expired.
 */
final class PathSearch {
  private final CertificateIndex listed;
  private final @Nullable RevocationCheck revocation;
  private final PathRules rules;
  private final PathCheck extraCheck;
  private final ClientChain chain;
  private final Instant now;
  private final SearchBudget budget;
  private final PathValidator validator;
  private final List<ParsedCertificate> path = new ArrayList<>();
  private final Queue<List<ParsedCertificate>> endedAtAnchor = new ArrayDeque<>();

  private final SignerSearch signers;
  private final long startNanos = System.nanoTime();
  private @Nullable Verdict verdict;
  private @Nullable Verdict trustedWithDoubt;
  private @Nullable Refused closest;
  private boolean hasAskedRevocation;

  PathSearch(
      CertificateIndex listed,
      @Nullable RevocationCheck revocation,
      PathRules rules,
      PathCheck extraCheck,
      ClientChain chain,
      Instant now) {
    this.listed = listed;
    this.revocation = revocation;
    this.rules = rules;
    this.extraCheck = extraCheck;
    this.chain = chain;
    this.now = now;
    this.budget = new SearchBudget(chain.client());
    this.validator = new PathValidator(rules, chain.signatures(), budget, now);
    this.signers = new SignerSearch(listed, chain, rules, now);
  }

  Verdict run() {
    Verdict found = search();
    // What the provider could not check may have revoked the client, here or on another path.
    boolean isSettled = found instanceof Refused refused && refused.isFinal();
    return !isSettled && revocation != null && chain.signatures().hasHadOutage()
        ? refuseUnchecked(ProviderOutageException.CAUSE)
        : found;
  }

  private Verdict search() {
    path.add(chain.client());
    try {
      if ((listed.admits(chain.client()) && validatePath()) || extend() || extendAboveAnchors()) {
        return Objects.requireNonNull(verdict);
      }
    } catch (FaultException spent) {
      return refuseUnfinished(spent.fault());
    } catch (ProviderOutageException e) {
      return refuseUnchecked(ProviderOutageException.CAUSE);
    } catch (RuntimeException | StackOverflowError e) {
      return refuseUnfinished(Unexpected.fault(e));
    }
    // A path that passed without fresh data must not hide a revocation found on another path.
    boolean isRevoked = closest != null && closest.fault().reason() == Reason.REVOKED;
    if (trustedWithDoubt != null && !isRevoked) {
      return trustedWithDoubt;
    }
    return Objects.requireNonNull(closest, "every way that fails leaves a refusal");
  }

  /**
   * Returns the refusal for a search that hit a limit or failed. If the client might be revoked the
   * refusal is final, or it could pad its chain to skip the check and reach the next realm.
   */
  private Refused refuseUnfinished(Fault spent) {
    if (closest != null && closest.isFinal()) {
      return closest;
    }
    if (!hasAskedRevocation && (revocation == null || !listed.isSignedUnderListedCa(chain))) {
      return new Refused(Stage.SEARCH, spent, List.of(chain.client()));
    }
    return refuseUnchecked(spent.message());
  }

  private Refused refuseUnchecked(String cause) {
    Fault unknown =
        Fault.of(Reason.REVOCATION_UNKNOWN, "revocation could not be checked, as %s", cause);
    return new Refused(Stage.VALIDATION, unknown, List.of(chain.client()));
  }

  /** Tries each issuer of the path's last certificate. Returns true once there is a verdict. */
  private boolean extend() throws FaultException {
    ParsedCertificate last = path.get(path.size() - 1);
    List<ParsedCertificate> wrongIssuers = new ArrayList<>();
    boolean followedAny = false;
    for (ParsedCertificate issuer : likeliestFirst(last)) {
      budget.chargeCandidate();
      boolean isAnchor = listed.isAnchor(issuer);
      // Skip loops. A certificate that is no anchor may still be followed by an anchor with the
      // same name and key.
      boolean mayRepeatKey = isAnchor && !listed.isAnchor(last);
      if (mayRepeatKey ? path.contains(issuer) : issuer.isSameEntityAsAny(path)) {
        continue;
      }
      if (!chain.signatures().mayBeSignedBy(last, issuer)) {
        wrongIssuers.add(issuer);
        continue;
      }
      followedAny = true;
      path.add(issuer);
      if (isAnchor ? validatePath() : extend()) {
        return true;
      }
      path.remove(path.size() - 1);
    }
    if (!followedAny && !listed.isAnchor(last)) {
      remember(Stage.SEARCH, MissingIssuer.explain(path, wrongIssuers, listed, chain));
    }
    return false;
  }

  /**
   * The order depends on nothing but the certificates, so a shuffled chain gives the same answer.
   */
  private List<ParsedCertificate> likeliestFirst(ParsedCertificate certificate) {
    List<ParsedCertificate> issuers = listed.issuersOf(certificate, chain);
    if (issuers.size() < 2) {
      return issuers;
    }
    Comparator<ParsedCertificate> order =
        Comparator.comparing(
                (ParsedCertificate issuer) ->
                    KeyIdMatch.of(certificate, issuer) == KeyIdMatch.DIFFERENT)
            // No sent intermediate may use up the budget before a listed issuer has had its turn.
            .thenComparing(issuer -> !listed.listsAsIssuer(issuer))
            .thenComparing(issuer -> KeyIdMatch.of(certificate, issuer))
            .thenComparing(issuer -> !listed.isAnchor(issuer))
            .thenComparing(issuer -> !issuer.isValidAt(now))
            .thenComparing(ParsedCertificate::notAfter, Comparator.reverseOrder())
            .thenComparing(Comparator.naturalOrder());
    return issuers.stream().sorted(order).toList();
  }

  /**
   * A listed CA whose own path fails may still be an intermediate on a path to another anchor. This
   * comes last and has its own budget, so that a mesh of listed CAs cannot hide a shorter path, nor
   * turn a plain refusal into a limit.
   */
  private boolean extendAboveAnchors() throws FaultException {
    budget.renew();
    boolean isPadded =
        chain.hasAny(
            sent ->
                !listed.listsAsIssuer(sent)
                    && endedAtAnchor.stream().noneMatch(ended -> ended.contains(sent)));
    try {
      while (!endedAtAnchor.isEmpty()) {
        path.clear();
        path.addAll(endedAtAnchor.remove());
        if (extend()) {
          return true;
        }
      }
      return false;
    } catch (FaultException spent) {
      // A client must not pad its chain to skip the revocation check and reach the next realm.
      if (revocation != null && !hasAskedRevocation && isPadded) {
        throw spent;
      }
      return false;
    }
  }

  private void queueForSearchAbove() {
    // For a client that is listed itself, run() already searches above it.
    if (path.size() > 1) {
      endedAtAnchor.add(List.copyOf(path));
    }
  }

  /**
   * Validates the path, which ends at a trust anchor, and returns true if that gives the final
   * verdict. It throws only if the budget is spent.
   */
  private boolean validatePath() throws FaultException {
    try {
      validator.validate(path);
      extraCheck.require(path);
    } catch (FaultException e) {
      if (e.fault().reason() == Reason.LIMIT_EXCEEDED) {
        throw e;
      }
      remember(
          e.fault().reason() == Reason.BAD_SIGNATURE ? Stage.SEARCH : Stage.VALIDATION, e.fault());
      queueForSearchAbove();
      return false;
    }
    if (revocation == null) {
      verdict = new Verdict.Trusted(List.copyOf(path), ValidityCheck.earliestEnd(path));
    } else {
      // This comes last, so that an untrusted client cannot cause a fetch or a final refusal.
      hasAskedRevocation = true;
      SignatureRules signatures =
          new SignatureRules(
              rules.allowLegacyAlgorithms(),
              revocation.allowsSha1(),
              chain.signatures().verifier());
      var context = new RevocationContext(List.copyOf(path), signers, signatures, now, startNanos);
      applyRevocation(revocation.check(context));
    }
    return verdict != null;
  }

  private void applyRevocation(RevocationFinding finding) {
    if (finding instanceof RevocationFinding.Barred barred) {
      remember(Stage.VALIDATION, barred.fault());
      if (chain.client().equals(barred.revoked())) {
        verdict = new Refused(Stage.VALIDATION, barred.fault(), path);
      } else {
        queueForSearchAbove();
      }
      return;
    }
    RevocationFinding.Clear clear = (RevocationFinding.Clear) finding;
    Instant validUntil =
        Collections.min(List.of(ValidityCheck.earliestEnd(path), clear.validUntil()));
    Instant reusableUntil = Collections.min(List.of(validUntil, clear.reusableUntil()));
    Verdict trusted =
        new Verdict.Trusted(List.copyOf(path), validUntil, reusableUntil, clear.doubt());
    if (clear.doubt() == null) {
      verdict = trusted;
      return;
    }
    if (trustedWithDoubt == null) {
      trustedWithDoubt = trusted;
    }
    // The signer of the missing CRL may chain to a higher trust anchor.
    queueForSearchAbove();
  }

  private void remember(Stage stage, Fault fault) {
    Refused refused = new Refused(stage, fault, path);
    closest = closest == null ? refused : closest.orCloser(refused);
  }
}
