package dev.certrealm.revocation;

import dev.certrealm.trust.ListedCrl;
import dev.certrealm.trust.SignatureRules;
import dev.certrealm.x509.DistinguishedName;
import dev.certrealm.x509.ParsedCertificate;
import dev.certrealm.x509.SignedData;
import dev.certrealm.x509.SubjectKey;
import java.math.BigInteger;
import java.net.URI;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.TBSCertList;
import org.jspecify.annotations.Nullable;

/** One CRL that decodes. Nothing in it counts until its signature is checked. Thread-safe. */
final class Crl implements Fetched<Crl> {
  private static final Set<ASN1ObjectIdentifier> PROCESSED =
      Set.of(
          Extension.issuingDistributionPoint,
          Extension.deltaCRLIndicator,
          Extension.cRLNumber,
          Extension.freshestCRL,
          Extension.authorityKeyIdentifier,
          Extension.issuerAlternativeName,
          Extension.authorityInfoAccess);

  // Decoded names and extensions take some times the room of their DER.
  private static final int DECODED_GROWTH = 8;

  private final String source;
  private final DistinguishedName issuer;
  private final Instant thisUpdate;
  private final @Nullable Instant nextUpdate;
  private final @Nullable BigInteger number;
  private final @Nullable BigInteger baseNumber;
  private final CrlScope scope;
  private final List<CrlPoint> deltaPoints;
  private final CrlEntries entries;
  private final SignedData signed;
  private final @Nullable String flaw;
  private final long retainedBytes;

  // Only validated signers are tried, so a client cannot make this grow.
  private final Map<Check, Optional<String>> checked = new ConcurrentHashMap<>();

  /** {@code fields} are all but the entries, and took {@code fieldBytes} with the signature. */
  Crl(
      String source,
      TBSCertList fields,
      CrlEntries entries,
      AlgorithmIdentifier algorithm,
      SignedData signed,
      int fieldBytes) {
    Extensions extensions = fields.getExtensions();
    this.source = source;
    this.issuer = Names.directory(fields.getIssuer());
    this.thisUpdate = fields.getThisUpdate().getDate().toInstant();
    this.nextUpdate =
        fields.getNextUpdate() == null ? null : fields.getNextUpdate().getDate().toInstant();
    this.number = numberIn(extensions, Extension.cRLNumber);
    this.baseNumber = numberIn(extensions, Extension.deltaCRLIndicator);
    this.scope = CrlScope.of(issuer, extensions);
    this.deltaPoints =
        CrlPoint.allIn(
            Extensions.getExtensionParsedValue(extensions, Extension.freshestCRL), issuer);
    this.entries = entries;
    this.signed = signed;
    this.flaw = flawIn(fields, algorithm).orElse(null);
    this.retainedBytes = entries.retainedBytes() + (long) fieldBytes * DECODED_GROWTH;
  }

  private static @Nullable BigInteger numberIn(
      @Nullable Extensions extensions, ASN1ObjectIdentifier oid) {
    ASN1Encodable value = Extensions.getExtensionParsedValue(extensions, oid);
    return value == null ? null : ASN1Integer.getInstance(value).getValue();
  }

  private Optional<String> flawIn(TBSCertList fields, AlgorithmIdentifier algorithm) {
    if (fields.getVersionNumber() > 2) {
      return Optional.of("it is of version " + fields.getVersionNumber());
    } else if (!fields.getSignature().equals(algorithm)) {
      return Optional.of("it names two signature algorithms");
    } else if (baseNumber != null && number == null) {
      return Optional.of("it is a delta CRL with no number");
    } else if (entries.namesIssuers() && !scope.isIndirect()) {
      return Optional.of("an entry names an issuer, though it is not an indirect CRL");
    }
    return CriticalExtensions.unprocessed(fields.getExtensions(), PROCESSED)
        .map(oid -> CriticalExtensions.objection("it", oid))
        .or(
            () ->
                entries
                    .unprocessedExtension()
                    .map(oid -> CriticalExtensions.objection("an entry", oid)));
  }

  DistinguishedName issuer() {
    return issuer;
  }

  CrlScope scope() {
    return scope;
  }

  Instant thisUpdate() {
    return thisUpdate;
  }

  List<CrlPoint> deltaPoints() {
    return deltaPoints;
  }

  /** Returns where its deltas are, by its own word and by the certificate's. */
  List<URI> deltaAddresses(Target target) {
    return Addresses.in(Stream.concat(deltaPoints.stream(), target.deltaPoints().stream()).toList())
        .usable();
  }

  boolean isDelta() {
    return baseNumber != null;
  }

  ListedCrl listed() {
    return new ListedCrl(issuer.toString(), source, isDelta(), nextUpdate, signed.algorithm());
  }

  /** Says why it can neither clear nor revoke this certificate now, whoever signed it. */
  Optional<String> objection(Target target, Instant now) {
    return Optional.ofNullable(flaw)
        .or(() -> scope.mismatch(target))
        .or(() -> Freshness.prematurity(thisUpdate, now));
  }

  /** Says why it does not count as signed by the first certificate of a validated path. */
  Optional<String> objection(List<ParsedCertificate> signerPath, SignatureRules rules) {
    return checked.computeIfAbsent(
        new Check(SubjectKey.of(signerPath), rules), check -> rules.objection(signed, signerPath));
  }

  Optional<CrlEntries.Entry> entryFor(Target target) {
    return entries.find(
        target.serialNumber(), Names.of(target.certificate().issuer()), Names.of(issuer));
  }

  /** Tells whether it is the later of two. Where number and date disagree, neither is. */
  boolean isLaterThan(Crl other) {
    int byDate = thisUpdate.compareTo(other.thisUpdate);
    int byNumber = number == null || other.number == null ? 0 : number.compareTo(other.number);
    return byDate >= 0 && byNumber >= 0 && (byDate > 0 || byNumber > 0);
  }

  /** Tells whether this delta lists every change since the other's start (RFC 5280, 5.2.4). */
  boolean reachesBackTo(Crl other) {
    BigInteger start = other.isDelta() ? other.baseNumber : other.number;
    return baseNumber != null
        && start != null
        && baseNumber.compareTo(start) <= 0
        && scope.equals(other.scope);
  }

  /** Tells whether it says all that another of its signer's does, as things stood then or later. */
  boolean covers(Crl other) {
    if (isDelta()) {
      return other.isDelta() && isLaterThan(other) && reachesBackTo(other);
    }
    // A delta and a complete CRL that are issued together share a number (RFC 5280, 5.2.3).
    boolean isTwin =
        other.isDelta()
            && Objects.equals(number, other.number)
            && thisUpdate.equals(other.thisUpdate);
    return scope.equals(other.scope) && (isTwin || isLaterThan(other));
  }

  /** With no next update, nothing bounds how long it could be replayed, so it is never fresh. */
  @Override
  public Instant freshUntil() {
    return nextUpdate == null ? Instant.MIN : nextUpdate;
  }

  @Override
  public String staleness() {
    return nextUpdate == null
        ? "it has no next update, so it cannot be told from a stale one"
        : "it has been stale since its next update at " + nextUpdate;
  }

  @Override
  public long retainedBytes() {
    return retainedBytes;
  }

  @Override
  public boolean isNewsAfter(@Nullable Crl held) {
    return held == null || !Arrays.equals(signed.signature(), held.signed.signature());
  }

  @Override
  public String toString() {
    return (isDelta() ? "the delta CRL " : "the CRL ") + source;
  }

  private record Check(SubjectKey key, SignatureRules rules) {}
}
