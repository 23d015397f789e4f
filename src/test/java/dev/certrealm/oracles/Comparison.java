package dev.certrealm.oracles;

import static org.assertj.core.api.Assertions.fail;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.statistics.Statistics;

/** Compares our answers with each oracle's, in both directions, inside a jqwik property. */
public final class Comparison {
  private enum Agreement {
    BOTH_ADMIT,
    BOTH_REFUSE
  }

  private Comparison() {}

  /** Fails unless each oracle answers as we did, or a named difference explains why not. */
  public static void requireAgreement(Question question, AuthenticationResult ours) {
    for (Oracle oracle : Oracle.values()) {
      if (oracle.isFitToAsk()) {
        Statistics.label(oracle.name()).collect(outcome(oracle, question, ours));
      }
    }
  }

  /** Fails the property unless its tries often agreed each way, and met each of the differences. */
  public static void requireSeen(Oracle oracle, Difference... differences) {
    if (!oracle.isFitToAsk()) {
      return;
    }
    Statistics.label(oracle.name())
        .coverage(
            seen -> {
              Stream.of(Agreement.values())
                  .forEach(each -> seen.check(each).percentage(share -> share > 15));
              Stream.of(differences)
                  .filter(each -> !each.mayBeMended())
                  .forEach(each -> seen.check(each).count(count -> count > 0));
            });
  }

  private static Enum<?> outcome(Oracle oracle, Question question, AuthenticationResult ours) {
    boolean weAdmit = ours instanceof Authenticated;
    Question whole = question.withAnchorAsIntermediate();
    Optional<Exception> objection = oracle.objectionTo(whole);
    if (objection.isEmpty() != weAdmit) {
      return Difference.behind(new Dispute(oracle, whole, objection))
          .orElseGet(
              () ->
                  fail(
                      "%s %s, and we say %s%n%s",
                      oracle, objection.map(e -> "says " + e).orElse("admits"), ours, question));
    } else if (!whole.equals(question) && oracle.objectionTo(question).isEmpty() != weAdmit) {
      return Difference.ANCHOR_IS_HELD_TO_ITS_CERTIFICATE;
    }
    return weAdmit ? Agreement.BOTH_ADMIT : Agreement.BOTH_REFUSE;
  }
}
