package dev.certrealm.internal.path;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.EncodedPath;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.Fault;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a chain is trusted, with the path that shows it or that came closest. */
public sealed interface Verdict {
  /**
   * The path, from the client to the anchor, holds through the second {@code validUntil}. This
   * verdict may be reused through the second {@code reusableUntil}, which is no later.
   *
   * @param doubt null unless it is trusted for want of fresh revocation data
   */
  record Trusted(
      List<ParsedCertificate> path,
      Instant validUntil,
      Instant reusableUntil,
      @Nullable RevocationDoubt doubt)
      implements Verdict {
    /** Makes a verdict that may be reused for as long as it holds. */
    public Trusted(List<ParsedCertificate> path, Instant validUntil) {
      this(path, validUntil, validUntil, null);
    }
  }

  /**
   * The path failed at the given stage.
   *
   * @param isFinal whether no later realm may be tried
   */
  record Refused(Stage stage, Fault fault, List<X509Certificate> path, boolean isFinal)
      implements Verdict {
    // The order in which a path is checked, so a later reason means that more checks passed.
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

    /** Makes a refusal that is final only where revocation is its cause. */
    public Refused(Stage stage, Fault fault, List<ParsedCertificate> path) {
      this(
          stage,
          fault,
          new EncodedPath(path),
          fault.reason() == Reason.REVOKED || fault.reason() == Reason.REVOCATION_UNKNOWN);
    }

    /** Returns whichever got further; this one on a tie. */
    public Refused orCloser(Refused other) {
      return CLOSENESS.compare(other, this) > 0 ? other : this;
    }
  }

  /** How far a realm got, in order. */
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
