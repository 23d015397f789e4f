package dev.certrealm.internal.status;

import static dev.certrealm.internal.cert.DerValue.SEQUENCE;

import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.RevocationExtensions;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A certificate whose status is wanted, with the CAs above it and what it says of where to ask. */
public final class Target {
  private final List<ParsedCertificate> path;
  private final List<CrlPoint> crlPoints = new ArrayList<>();

  /** The path runs from the certificate to an anchor, and holds at least the two. */
  public Target(List<ParsedCertificate> path) {
    this.path = path;
    DistinguishedName issuer = certificate().issuer();
    crlPoints.addAll(pointsIn(RevocationExtensions.CRL_POINTS));
    crlPoints.add(
        CrlPoint.implied(
            issuer,
            decode(
                    ExtensionList.ISSUER_ALTERNATIVE_NAME,
                    names -> Names.of(names.children(SEQUENCE)))
                .orElse(Set.of())));
  }

  public ParsedCertificate certificate() {
    return path.get(0);
  }

  public List<ParsedCertificate> issuerPath() {
    return path.subList(1, path.size());
  }

  public BigInteger serialNumber() {
    return certificate().certificate().getSerialNumber();
  }

  public boolean isCa() {
    return certificate().extensions().isCa();
  }

  public List<CrlPoint> crlPoints() {
    return crlPoints;
  }

  public List<CrlPoint> deltaPoints() {
    return pointsIn(RevocationExtensions.FRESHEST_CRL);
  }

  /** Returns the names of all who may issue its CRLs. */
  public List<DistinguishedName> crlIssuers() {
    return crlPoints.stream().flatMap(point -> point.crlIssuers().stream()).distinct().toList();
  }

  public List<String> ocspUris() {
    return decode(
            RevocationExtensions.AUTHORITY_INFO_ACCESS,
            access -> Names.uris(RevocationExtensions.respondersIn(access)))
        .orElse(List.of());
  }

  public boolean needsNoStatus() {
    return RevocationExtensions.needsNoStatus(certificate());
  }

  private List<CrlPoint> pointsIn(String oid) {
    return decode(oid, points -> CrlPoint.allIn(points, certificate().issuer())).orElse(List.of());
  }

  /** These extensions only add ways to be cleared, so a broken one may count as absent. */
  private <T> Optional<T> decode(String oid, Decoder<T> decoder) {
    byte[] octets = certificate().certificate().getExtensionValue(oid);
    try {
      return octets == null
          ? Optional.empty()
          : Optional.of(decoder.decode(DerValue.of(octets).wrapped()));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private interface Decoder<T> {
    T decode(DerValue value) throws IOException;
  }
}
