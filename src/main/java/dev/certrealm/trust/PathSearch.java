package dev.certrealm.trust;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.Unexpected;
import dev.certrealm.trust.Verdict.Refused;
import dev.certrealm.trust.Verdict.Stage;
import dev.certrealm.x509.ParsedCertificate;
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
 * One depth-first search from the client towards the anchors (RFC 4158). It follows only true
 * signatures, so a forgery is never reported as merely expired.
 */
final class PathSearch {
  private final AnchoredTrust trust;
  private final PathRules rules;
  private final PresentedChain chain;
  private final Instant now;
  private final Budget budget;
  private final PathValidator validator;
  private final List<ParsedCertificate> path = new ArrayList<>();
  private final Queue<List<ParsedCertificate>> endedAtAnchor = new ArrayDeque<>();
  private final SignerSearch signers;
  private final long startNanos = System.nanoTime();
  private @Nullable Verdict settled;
  private @Nullable Verdict assumed;
  private @Nullable Refused closest;
  private boolean hasAskedRevocation;

  PathSearch(AnchoredTrust trust, PathRules rules, PresentedChain chain, Instant now) {
    this.trust = trust;
    this.rules = rules;
    this.chain = chain;
    this.now = now;
    this.budget = new Budget(chain.client());
    this.validator = new PathValidator(rules, chain.signatures(), budget, now);
    this.signers = new SignerSearch(trust, chain, rules, now);
  }

  Verdict run() {
    path.add(chain.client());
    try {
      if ((trust.admits(chain.client()) && settles()) || extend() || extendAboveAnchors()) {
        return Objects.requireNonNull(settled);
      }
    } catch (FaultException spent) {
      return givenUp(spent.fault());
    } catch (RuntimeException | StackOverflowError e) {
      return givenUp(Unexpected.fault(e));
    }
    // A path that passed only for want of data must not hide a revocation on another.
    return assumed != null && !hasFoundRevocation()
        ? assumed
        : Objects.requireNonNull(closest, "every way that fails leaves a refusal");
  }

  /**
   * Where revocation could have a say, a client must not win the next realm by a chain that is
   * padded, or that breaks the search.
   */
  private Refused givenUp(Fault spent) {
    if (closest != null && closest.isFinal()) {
      return closest;
    }
    List<ParsedCertificate> client = List.of(chain.client());
    if (!hasAskedRevocation
        && (rules.revocation() == null || !Descent.isFromListed(trust, chain))) {
      return new Refused(Stage.SEARCH, spent, client);
    }
    Fault unknown =
        Fault.of(
            Reason.REVOCATION_UNKNOWN, "revocation could not be checked, as %s", spent.message());
    return new Refused(Stage.VALIDATION, unknown, client);
  }

  private boolean hasFoundRevocation() {
    return closest != null && closest.fault().reason() == Reason.REVOKED;
  }

  /** Tries each issuer of the path's last certificate, until one settles the verdict. */
  private boolean extend() throws FaultException {
    ParsedCertificate last = path.get(path.size() - 1);
    List<ParsedCertificate> wrongIssuers = new ArrayList<>();
    boolean followedAny = false;
    for (ParsedCertificate issuer : likeliestFirst(last)) {
      budget.chargeCandidate();
      boolean isAnchor = trust.isAnchor(issuer);
      // A certificate with an anchor's name and key may stand just below it, unless it is one too.
      boolean mayRepeatKey = isAnchor && !trust.isAnchor(last);
      if (mayRepeatKey ? path.contains(issuer) : issuer.isSameEntityAsAny(path)) {
        continue;
      }
      if (!chain.signatures().mayBeSignedBy(last, issuer)) {
        wrongIssuers.add(issuer);
        continue;
      }
      followedAny = true;
      path.add(issuer);
      if (isAnchor ? settles() : extend()) {
        return true;
      }
      path.remove(path.size() - 1);
    }
    if (!followedAny && !trust.isAnchor(last)) {
      remember(Stage.SEARCH, DeadEnd.explain(path, wrongIssuers, trust, chain));
    }
    return false;
  }

  /** The order depends on nothing but the certificates, so shuffled hints give the same answer. */
  private List<ParsedCertificate> likeliestFirst(ParsedCertificate certificate) {
    List<ParsedCertificate> issuers = trust.issuersOf(certificate, chain);
    if (issuers.size() < 2) {
      return issuers;
    }
    Comparator<ParsedCertificate> order =
        Comparator.comparing(
                (ParsedCertificate issuer) ->
                    KeyIdMatch.of(certificate, issuer) == KeyIdMatch.DIFFERENT)
            // No hint may use up the budget before a listed issuer has had its turn.
            .thenComparing(issuer -> !trust.listsAsIssuer(issuer))
            .thenComparing(issuer -> KeyIdMatch.of(certificate, issuer))
            .thenComparing(issuer -> !trust.isAnchor(issuer))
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
    List<ParsedCertificate> first = endedAtAnchor.peek();
    if (first == null) {
      return false;
    }
    budget.renew();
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
      // The client must not escape a revocation further up by using up the budget.
      if (rules.revocation() != null
          && chain.hasAny(sent -> !first.contains(sent) && !trust.listsAsIssuer(sent))) {
        throw spent;
      }
      return false;
    }
  }

  private void goOnAboveLater() {
    // The search has gone on above a client that is listed itself.
    if (path.size() > 1) {
      endedAtAnchor.add(List.copyOf(path));
    }
  }

  /** Judges the path, which ends at an anchor. Only a spent budget is thrown. */
  private boolean settles() throws FaultException {
    try {
      validator.validate(path);
    } catch (FaultException e) {
      if (e.fault().reason() == Reason.LIMIT_EXCEEDED) {
        throw e;
      }
      remember(
          e.fault().reason() == Reason.BAD_SIGNATURE ? Stage.SEARCH : Stage.VALIDATION, e.fault());
      goOnAboveLater();
      return false;
    }
    Revocation revocation = rules.revocation();
    if (revocation == null) {
      settled = new Verdict.Trusted(List.copyOf(path), Dates.earliestEnd(path));
    } else {
      // Only now, so that no stranger's chain causes a fetch or a final refusal.
      hasAskedRevocation = true;
      SignatureRules signatures =
          new SignatureRules(rules.allowLegacyAlgorithms(), chain.signatures().verifier());
      weigh(revocation.check(new RevocationContext(path, signers, signatures, now, startNanos)));
    }
    return settled != null;
  }

  private void weigh(RevocationFinding finding) {
    if (finding instanceof RevocationFinding.Barred barred) {
      remember(Stage.VALIDATION, barred.fault());
      if (barred.barsEveryPath()) {
        settled = new Refused(Stage.VALIDATION, barred.fault(), path);
      } else {
        goOnAboveLater();
      }
      return;
    }
    RevocationFinding.Clear clear = (RevocationFinding.Clear) finding;
    Instant validUntil = Collections.min(List.of(Dates.earliestEnd(path), clear.validUntil()));
    Instant reusableUntil = Collections.min(List.of(validUntil, clear.reusableUntil()));
    Verdict trusted = new Verdict.Trusted(List.copyOf(path), validUntil, reusableUntil);
    if (!clear.isAssumed()) {
      settled = trusted;
      return;
    }
    if (assumed == null) {
      assumed = trusted;
    }
    // The signer of the missing CRL may stand under a higher anchor.
    goOnAboveLater();
  }

  private void remember(Stage stage, Fault fault) {
    Refused refused = new Refused(stage, fault, path);
    closest = closest == null ? refused : closest.orCloser(refused);
  }
}
