package dev.certrealm.internal.ocsp;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.status.RevocationData;
import dev.certrealm.internal.status.Status;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An authentic OCSP answer about one certificate.
 *
 * @param revocation null if the certificate is good
 * @param delegate who signed it for the CA, if that signer could itself be revoked
 * @param displaced a hold that it has replaced, which stands until the delegate is found good
 */
public record OcspAnswer(
    Status.@Nullable Revoked revocation,
    Instant thisUpdate,
    Instant freshUntil,
    @Nullable ParsedCertificate delegate,
    @Nullable OcspAnswer displaced)
    implements RevocationData<OcspAnswer> {
  // A decoded certificate takes some times the room of its DER.
  private static final int DECODED_GROWTH = 16;

  boolean isRevokedForGood() {
    return revocation != null && !revocation.isHold();
  }

  /** Tells whether it may take the place of an answer that is held. */
  boolean mayReplace(OcspAnswer held) {
    if (isRevokedForGood()) {
      return true;
    }
    boolean liftsHold = revocation == null && held.revocation != null;
    return liftsHold ? thisUpdate.isAfter(held.thisUpdate) : !thisUpdate.isBefore(held.thisUpdate);
  }

  /** Returns this answer as the successor of one that is held. */
  OcspAnswer replacing(OcspAnswer held) {
    OcspAnswer hold = held.displaced == null && held.revocation != null ? held : held.displaced;
    return delegate == null
        ? this
        : new OcspAnswer(revocation, thisUpdate, freshUntil, delegate, hold);
  }

  public OcspAnswer confirmed() {
    return new OcspAnswer(revocation, thisUpdate, freshUntil, delegate, null);
  }

  public boolean mayRevoke() {
    return revocation != null || displaced != null;
  }

  @Override
  public String staleness() {
    return "its answer of " + thisUpdate + " has been stale since " + freshUntil;
  }

  @Override
  public long retainedBytes() {
    return (delegate == null ? 0 : (long) delegate.der().length * DECODED_GROWTH)
        + (displaced == null ? 0 : displaced.retainedBytes());
  }

  @Override
  public boolean isNewsAfter(@Nullable OcspAnswer held) {
    return revocation != null && (held == null || held.revocation == null);
  }
}
