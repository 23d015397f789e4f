package dev.certrealm.trust;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;

/** Whether a chain is trusted, with the path that shows it or that came closest. */
@Internal
public sealed interface Verdict {
  /**
   * The path, from the client to the anchor, holds through the second {@code validUntil}. This
   * verdict may be reused through the second {@code reusableUntil}, which is no later.
   */
  @Internal
  record Trusted(List<ParsedCertificate> path, Instant validUntil, Instant reusableUntil)
      implements Verdict {
    /** Makes a verdict that may be reused for as long as it holds. */
    public Trusted(List<ParsedCertificate> path, Instant validUntil) {
      this(path, validUntil, validUntil);
    }
  }

  /** The path failed at the given stage. */
  @Internal
  record Refused(Stage stage, Fault fault, List<ParsedCertificate> path) implements Verdict {
    // The order in which a path is checked: a later fault means that more has held.
    private static final List<Reason> CHECK_ORDER =
        List.of(
            Reason.UNTRUSTED_ISSUER,
            Reason.BAD_SIGNATURE,
            Reason.MALFORMED,
            Reason.NOT_A_CA,
            Reason.NOT_YET_VALID,
            Reason.EXPIRED,
            Reason.WEAK_ALGORITHM,
            Reason.CRITICAL_EXTENSION,
            Reason.PATH_TOO_LONG,
            Reason.KEY_USAGE,
            Reason.NAME_CONSTRAINT,
            Reason.POLICY,
            Reason.LIMIT_EXCEEDED,
            Reason.REVOCATION_UNKNOWN,
            Reason.REVOKED);

    private static final Comparator<Refused> CLOSENESS =
        Comparator.comparing(Refused::stage)
            .thenComparingInt(refused -> CHECK_ORDER.indexOf(refused.fault.reason()))
            .thenComparingInt(refused -> refused.stage == Stage.SEARCH ? refused.path.size() : 0);

    /** Copies the path, which the search goes on changing. */
    public Refused {
      path = List.copyOf(path);
    }

    /** Tells whether no later realm may be tried. */
    public boolean isFinal() {
      return fault.reason() == Reason.REVOKED || fault.reason() == Reason.REVOCATION_UNKNOWN;
    }

    /** Returns whichever got further; this one on a tie. */
    public Refused orCloser(Refused other) {
      return CLOSENESS.compare(other, this) > 0 ? other : this;
    }
  }

  /** How far a realm got, in order. */
  @Internal
  enum Stage {
    /** The realm takes no chain that arrives this way. */
    ADMISSION,
    /** No signatures lead to an anchor. */
    SEARCH,
    /** The signatures lead to an anchor, but a rule fails. */
    VALIDATION,
    /** The chain is trusted, but names nobody. */
    NAMING,
    /** The chain names a user, who could not be given roles. */
    AUTHORIZATION
  }
}
