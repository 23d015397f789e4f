package dev.certrealm.revocation;

import dev.certrealm.x509.DistinguishedName;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bouncycastle.asn1.x509.CRLDistPoint;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.ReasonFlags;
import org.jspecify.annotations.Nullable;

/**
 * A distribution point: where a certificate says that its CRLs are (RFC 5280, 4.2.1.13).
 *
 * @param names what a CRL's issuing distribution point must match, as {@link Names} has them
 * @param isIndirect whether the CA has named who issues the CRL
 */
record CrlPoint(
    Set<String> names,
    List<String> uris,
    List<DistinguishedName> crlIssuers,
    boolean isIndirect,
    int reasons) {
  static final int ALL_REASONS =
      ReasonFlags.keyCompromise
          | ReasonFlags.cACompromise
          | ReasonFlags.affiliationChanged
          | ReasonFlags.superseded
          | ReasonFlags.cessationOfOperation
          | ReasonFlags.certificateHold
          | ReasonFlags.privilegeWithdrawn
          | ReasonFlags.aACompromise;

  static List<CrlPoint> allIn(@Nullable Object extension, DistinguishedName issuer) {
    return extension == null
        ? List.of()
        : Arrays.stream(CRLDistPoint.getInstance(extension).getDistributionPoints())
            .map(point -> of(point, issuer))
            .toList();
  }

  /** The point that every certificate has without saying so (RFC 5280, end of 6.3.3). */
  static CrlPoint implied(DistinguishedName issuer, Set<String> issuerAlternativeNames) {
    Set<String> names = new HashSet<>(issuerAlternativeNames);
    names.add(Names.of(issuer));
    return new CrlPoint(names, List.of(), List.of(issuer), false, ALL_REASONS);
  }

  static int reasonsIn(@Nullable ReasonFlags flags) {
    return flags == null ? ALL_REASONS : flags.intValue() & ALL_REASONS;
  }

  private static CrlPoint of(DistributionPoint point, DistinguishedName issuer) {
    GeneralNames delegates = point.getCRLIssuer();
    List<DistinguishedName> crlIssuers =
        delegates == null
            ? List.of(issuer)
            : Arrays.stream(delegates.getNames())
                .filter(name -> name.getTagNo() == GeneralName.directoryName)
                .map(name -> Names.directory(name.getName()))
                .toList();
    DistributionPointName name = point.getDistributionPoint();
    Set<String> names = delegates == null ? Set.of() : Names.of(delegates);
    return new CrlPoint(
        name == null ? names : Names.of(name, crlIssuers),
        name == null || name.getType() != DistributionPointName.FULL_NAME
            ? List.of()
            : Names.uris(GeneralNames.getInstance(name.getName()).getNames()),
        crlIssuers,
        delegates != null,
        reasonsIn(point.getReasons()));
  }
}
