package dev.certrealm.internal.crl;

import static dev.certrealm.internal.cert.DerValue.CONSTRUCTED_FIELD;
import static dev.certrealm.internal.cert.DerValue.PRIMITIVE_FIELD;

import dev.certrealm.internal.cert.DerFields;
import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.status.CrlPoint;
import dev.certrealm.internal.status.Names;
import dev.certrealm.internal.status.Target;
import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which certificates and reasons a CRL speaks for (RFC 5280, 5.2.5). CRLs of equal scope are issues
 * of one list.
 *
 * @param pointNames null where it is for every distribution point
 */
public record CrlScope(
    DistinguishedName issuer,
    @Nullable Set<String> pointNames,
    boolean hasClients,
    boolean hasCas,
    int reasons,
    boolean isIndirect) {

  /** Takes the CRL's issuing distribution point, if it has one. */
  static CrlScope of(DistinguishedName issuer, @Nullable DerValue point) throws IOException {
    if (point == null) {
      return new CrlScope(issuer, null, true, true, CrlPoint.ALL_REASONS, false);
    }
    DerFields fields = point.fields();
    DerValue name = fields.optional(CONSTRUCTED_FIELD);
    boolean onlyClients = flag(fields, 1);
    boolean onlyCas = flag(fields, 2);
    int reasons = CrlPoint.reasonsIn(fields.optional(PRIMITIVE_FIELD + 3));
    boolean isIndirect = flag(fields, 4);
    boolean onlyAttributeCertificates = flag(fields, 5);
    fields.end();
    return new CrlScope(
        issuer,
        name == null ? null : Names.ofPoint(name.wrapped(), List.of(issuer)),
        !onlyCas && !onlyAttributeCertificates,
        !onlyClients && !onlyAttributeCertificates,
        reasons,
        isIndirect);
  }

  private static boolean flag(DerFields fields, int number) throws IOException {
    DerValue flag = fields.optional(PRIMITIVE_FIELD + number);
    return flag != null && flag.isTrue();
  }

  /** Says why its serial numbers mean other certificates than those of this one's CA. */
  Optional<String> foreignness(Target target) {
    if (!target.crlIssuers().contains(issuer)) {
      return Optional.of("it is issued by " + issuer);
    }
    return hasClients || hasCas
        ? Optional.empty()
        : Optional.of("it covers neither clients nor CAs");
  }

  /** Says why the certificate is outside it (RFC 5280, 6.3.3 b). */
  Optional<String> mismatch(Target target) {
    if (!(target.isCa() ? hasCas : hasClients)) {
      return Optional.of(target.isCa() ? "it does not cover CAs" : "it does not cover clients");
    } else if (target.crlPoints().stream().noneMatch(this::hasIssuerOf)) {
      return Optional.of("it is not marked as an indirect CRL");
    } else if (target.crlPoints().stream().noneMatch(this::serves)) {
      return Optional.of(
          "it is for a distribution point that the certificate does not name (if the CA has only"
              + " this CRL, list it in revocation.crls and set"
              + " revocation.ignore_distribution_points)");
    }
    return Optional.empty();
  }

  /** Adds the certificate's points to its own, which keep it apart from the CA's other lists. */
  CrlScope servingAllPointsOf(Target target) {
    if (pointNames == null || mismatch(target).isEmpty()) {
      return this;
    }
    Set<String> names = new HashSet<>(pointNames);
    target.crlPoints().forEach(point -> names.addAll(point.names()));
    return new CrlScope(issuer, names, hasClients, hasCas, reasons, isIndirect);
  }

  /** Returns the reasons that it rules out by not listing the certificate (RFC 5280, 6.3.3 d). */
  int reasonsFor(Target target) {
    return target.crlPoints().stream()
        .filter(this::serves)
        .mapToInt(point -> point.reasons() & reasons)
        .reduce(0, (some, more) -> some | more);
  }

  private boolean hasIssuerOf(CrlPoint point) {
    return point.crlIssuers().contains(issuer) && (isIndirect || !point.isIndirect());
  }

  private boolean serves(CrlPoint point) {
    return hasIssuerOf(point)
        && (pointNames == null || !Collections.disjoint(pointNames, point.names()));
  }
}
