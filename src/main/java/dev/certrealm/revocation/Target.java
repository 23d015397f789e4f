package dev.certrealm.revocation;

import dev.certrealm.x509.DistinguishedName;
import dev.certrealm.x509.ParsedCertificate;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.x509.AccessDescription;
import org.bouncycastle.asn1.x509.AuthorityInformationAccess;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralNames;

/** A certificate whose status is wanted, with the CAs above it and what it says of where to ask. */
final class Target {
  private final List<ParsedCertificate> path;
  private final List<CrlPoint> crlPoints = new ArrayList<>();

  /** The path runs from the certificate to an anchor, and holds at least the two. */
  Target(List<ParsedCertificate> path) {
    this.path = path;
    DistinguishedName issuer = certificate().issuer();
    crlPoints.addAll(pointsIn(Extension.cRLDistributionPoints));
    crlPoints.add(
        CrlPoint.implied(
            issuer,
            decode(Extension.issuerAlternativeName, der -> Names.of(GeneralNames.getInstance(der)))
                .orElse(Set.of())));
  }

  ParsedCertificate certificate() {
    return path.get(0);
  }

  List<ParsedCertificate> issuerPath() {
    return path.subList(1, path.size());
  }

  BigInteger serialNumber() {
    return certificate().certificate().getSerialNumber();
  }

  boolean isCa() {
    return certificate().extensions().isCa();
  }

  List<CrlPoint> crlPoints() {
    return crlPoints;
  }

  List<CrlPoint> deltaPoints() {
    return pointsIn(Extension.freshestCRL);
  }

  /** Returns the names of all who may issue its CRLs. */
  List<DistinguishedName> crlIssuers() {
    return crlPoints.stream().flatMap(point -> point.crlIssuers().stream()).distinct().toList();
  }

  List<String> ocspUris() {
    return decode(Extension.authorityInfoAccess, Target::ocspUrisIn).orElse(List.of());
  }

  private static List<String> ocspUrisIn(byte[] der) {
    return Arrays.stream(AuthorityInformationAccess.getInstance(der).getAccessDescriptions())
        .filter(access -> access.getAccessMethod().equals(AccessDescription.id_ad_ocsp))
        .flatMap(access -> Names.uris(access.getAccessLocation()).stream())
        .toList();
  }

  private List<CrlPoint> pointsIn(ASN1ObjectIdentifier oid) {
    return decode(oid, der -> CrlPoint.allIn(der, certificate().issuer())).orElse(List.of());
  }

  /** These extensions only add ways to be cleared, so a broken one may count as absent. */
  private <T> Optional<T> decode(ASN1ObjectIdentifier oid, Function<byte[], T> decoder) {
    try {
      return Optional.ofNullable(certificate().certificate().getExtensionValue(oid.getId()))
          .map(value -> decoder.apply(ASN1OctetString.getInstance(value).getOctets()));
    } catch (RuntimeException e) {
      return Optional.empty();
    }
  }
}
