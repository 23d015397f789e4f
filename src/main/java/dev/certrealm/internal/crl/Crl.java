package dev.certrealm.internal.crl;

import static dev.certrealm.internal.cert.DerValue.INTEGER;

import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.RevocationExtensions;
import dev.certrealm.internal.cert.SignedData;
import dev.certrealm.internal.cert.SubjectKey;
import dev.certrealm.internal.path.ListedCrl;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.signature.Verifier;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.CriticalExtensions;
import dev.certrealm.internal.status.CrlPoint;
import dev.certrealm.internal.status.CrlSigners;
import dev.certrealm.internal.status.ExtensionList;
import dev.certrealm.internal.status.Freshness;
import dev.certrealm.internal.status.Names;
import dev.certrealm.internal.status.Target;
import java.io.IOException;
import java.io.OutputStream;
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
import org.jspecify.annotations.Nullable;

/** One CRL that decodes. Nothing in it counts until its signature is checked. Thread-safe. */
public final class Crl implements CrlSigners.Signed {
  private static final String NUMBER = "2.5.29.20";
  private static final String DELTA_INDICATOR = "2.5.29.27";
  private static final String ISSUING_POINT = "2.5.29.28";
  private static final String AUTHORITY_KEY_ID = "2.5.29.35";
  private static final Set<String> PROCESSED =
      Set.of(
          NUMBER,
          DELTA_INDICATOR,
          ISSUING_POINT,
          AUTHORITY_KEY_ID,
          RevocationExtensions.FRESHEST_CRL,
          ExtensionList.ISSUER_ALTERNATIVE_NAME,
          RevocationExtensions.AUTHORITY_INFO_ACCESS);

  // Decoded names and extensions take some times the room of their DER.
  private static final int DECODED_GROWTH = 8;

  private final CrlOrigin origin;
  private final DistinguishedName issuer;
  private final Instant thisUpdate;
  private final @Nullable Instant nextUpdate;
  private final @Nullable BigInteger number;
  private final @Nullable BigInteger baseNumber;
  private final CrlScope scope;
  private final List<CrlPoint> deltaPoints;
  private final CrlEntries entries;
  private final SignedData signed;
  private final SignedData.Content der;
  private final @Nullable String flaw;
  private final long retainedBytes;

  // Only validated signers are tried, so a client cannot make this grow.
  private final Map<Check, Optional<String>> checked = new ConcurrentHashMap<>();

  /** {@code fields} are all but the entries, and took {@code fieldBytes} with the signature. */
  Crl(
      CrlOrigin origin,
      CrlFields fields,
      CrlEntries entries,
      SignedData signed,
      int fieldBytes,
      SignedData.Content der)
      throws IOException {
    ExtensionList extensions = fields.extensions();
    this.origin = origin;
    this.issuer = fields.issuer();
    this.thisUpdate = fields.thisUpdate();
    this.nextUpdate = fields.nextUpdate();
    this.number = numberIn(extensions.valueOf(NUMBER));
    this.baseNumber = numberIn(extensions.valueOf(DELTA_INDICATOR));
    this.scope = CrlScope.of(issuer, extensions.valueOf(ISSUING_POINT));
    this.deltaPoints =
        CrlPoint.allIn(extensions.valueOf(RevocationExtensions.FRESHEST_CRL), issuer);
    this.entries = entries;
    this.signed = signed;
    this.der = der;
    this.flaw = flawIn(fields).orElse(null);
    this.retainedBytes = entries.retainedBytes() + (long) fieldBytes * DECODED_GROWTH;
  }

  private static @Nullable BigInteger numberIn(@Nullable DerValue value) throws IOException {
    if (value == null) {
      return null;
    }
    value.requireTag(INTEGER);
    return value.integer();
  }

  private Optional<String> flawIn(CrlFields fields) {
    BigInteger version = fields.version();
    if (!version.equals(BigInteger.ONE) && !version.equals(BigInteger.TWO)) {
      // Printing a huge number would take long.
      boolean isSmall = version.bitLength() < Integer.SIZE;
      return Optional.of(isSmall ? "it is of version " + version : "its version is not 1 or 2");
    } else if (fields.namesTwoAlgorithms()) {
      return Optional.of("it names two signature algorithms");
    } else if (baseNumber != null && number == null) {
      return Optional.of("it is a delta CRL with no number");
    } else if (entries.namesIssuers() && !scope.isIndirect()) {
      return Optional.of("an entry names an issuer, though it is not an indirect CRL");
    }
    return fields
        .extensions()
        .unprocessed(PROCESSED)
        .map(oid -> CriticalExtensions.objection("it", oid))
        .or(
            () ->
                entries
                    .unprocessedExtension()
                    .map(oid -> CriticalExtensions.objection("an entry", oid)));
  }

  @Override
  public DistinguishedName issuer() {
    return issuer;
  }

  public CrlScope scope() {
    return scope;
  }

  CrlScope scopeFor(Target target) {
    return origin.isWhole() ? scope.servingAllPointsOf(target) : scope;
  }

  public Instant thisUpdate() {
    return thisUpdate;
  }

  List<CrlPoint> deltaPoints() {
    return deltaPoints;
  }

  /** Returns where its deltas are, by its own word and by the certificate's. */
  public List<URI> deltaAddresses(Target target) {
    return Addresses.in(Stream.concat(deltaPoints.stream(), target.deltaPoints().stream()).toList())
        .usable();
  }

  public boolean isDelta() {
    return baseNumber != null;
  }

  public ListedCrl listed() {
    return new ListedCrl(issuer, origin.name(), isDelta(), nextUpdate, signed.algorithm());
  }

  /** Says why it has nothing to do with the certificate, whoever signed it. */
  public Optional<String> foreignness(Target target) {
    return scope.foreignness(target);
  }

  /** Says why the certificate is outside its scope. A listing of it counts all the same. */
  public Optional<String> mismatch(Target target) {
    return scopeFor(target).mismatch(target);
  }

  /** Says why it clears nobody now, whoever signed it. What it lists is revoked all the same. */
  public Optional<String> defect(SignatureRules rules, Instant now) {
    return Optional.ofNullable(flaw)
        .or(() -> Freshness.prematurity(thisUpdate, now))
        .or(() -> rules.weakness(signed.algorithm()));
  }

  Optional<String> weakness(SignatureRules rules, SubjectKey signer) {
    return rules.weakness(signed.algorithm(), signer);
  }

  @Override
  public Optional<String> objection(List<ParsedCertificate> signerPath, SignatureRules rules) {
    return checked.computeIfAbsent(
        new Check(SubjectKey.of(signerPath), rules.verifier()),
        check -> rules.objection(signed, signerPath));
  }

  public boolean lists(Target target) {
    return entryFor(target).isPresent();
  }

  Optional<CrlEntries.Entry> entryFor(Target target) {
    return entries.find(
        target.serialNumber(), Names.of(target.certificate().issuer()), Names.of(issuer));
  }

  /** Tells whether it is the later of two. Where number and date disagree, neither is. */
  public boolean isLaterThan(Crl other) {
    int byDate = thisUpdate.compareTo(other.thisUpdate);
    int byNumber = number == null || other.number == null ? 0 : number.compareTo(other.number);
    return byDate >= 0 && byNumber >= 0 && (byDate > 0 || byNumber > 0);
  }

  /** Tells whether this delta lists every change since the other's start (RFC 5280, 5.2.4). */
  public boolean reachesBackTo(Crl other) {
    BigInteger start = other.isDelta() ? other.baseNumber : other.number;
    return baseNumber != null
        && start != null
        && baseNumber.compareTo(start) <= 0
        && scope.equals(other.scope);
  }

  /** Tells whether it says all that another of its signer's does, as things stood then or later. */
  public boolean covers(Crl other) {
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
  public Instant freshUntil() {
    return nextUpdate == null ? Instant.MIN : nextUpdate;
  }

  public boolean isFreshAt(Instant now) {
    return !now.isAfter(freshUntil());
  }

  public String staleness() {
    return nextUpdate == null
        ? "it has no next update, so it cannot be told from a stale one"
        : "it has been stale since its next update at " + nextUpdate;
  }

  public long retainedBytes() {
    return retainedBytes;
  }

  /** Tells whether the two are copies, given that both are authentic. */
  public boolean hasSignatureOf(Crl other) {
    return Arrays.equals(signed.signature(), other.signed.signature());
  }

  /** Writes it byte for byte as its issuer did. */
  public void writeDer(OutputStream out) throws IOException {
    der.writeTo(out);
  }

  @Override
  public String toString() {
    return (isDelta() ? "the delta CRL " : "the CRL ") + origin.name();
  }

  private record Check(SubjectKey key, Verifier verifier) {}
}
