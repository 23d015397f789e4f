package dev.certrealm.internal.ocsp;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.status.RevocationData;
import dev.certrealm.internal.status.Status;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An authentic OCSP answer about one certificate.
 *
 * @param revocation null if the certificate is good
 * @param echoesNonce whether it was made for the very request that it answered
 * @param displaced a hold that it has replaced, which stands until the delegate is found good
 */
public record OcspAnswer(
    Status.@Nullable Revoked revocation,
    Instant thisUpdate,
    Instant freshUntil,
    boolean echoesNonce,
    OcspSigner signer,
    @Nullable OcspAnswer displaced)
    implements RevocationData<OcspAnswer> {
  // A decoded certificate takes some times the room of its DER.
  private static final int DECODED_GROWTH = 16;

  /** Returns who signed it for the CA, if that signer could itself be revoked. */
  public @Nullable ParsedCertificate delegate() {
    return signer.canBeRevoked() ? signer.responder() : null;
  }

  /** Tells whether it clears on the word of a responder that the operator no longer lists. */
  public boolean clearsBySignerOutside(List<ParsedCertificate> listed) {
    return revocation == null && signer.isListed() && !listed.contains(signer.responder());
  }

  boolean isRevokedForGood() {
    return revocation != null && !revocation.isHold();
  }

  /** Tells whether it may take the place of an answer that is held. */
  boolean mayReplace(OcspAnswer held) {
    if (isRevokedForGood()) {
      return true;
    }
    if (revocation == null && held.revocation != null) {
      return thisUpdate.isAfter(held.thisUpdate);
    }
    return echoesNonce || !thisUpdate.isBefore(held.thisUpdate);
  }

  /** Returns this answer as the successor of one that is held. */
  OcspAnswer replacing(OcspAnswer held) {
    OcspAnswer hold = held.displaced == null && held.revocation != null ? held : held.displaced;
    return signer.canBeRevoked() ? displacing(hold) : this;
  }

  public OcspAnswer confirmed() {
    return displacing(null);
  }

  private OcspAnswer displacing(@Nullable OcspAnswer hold) {
    return new OcspAnswer(revocation, thisUpdate, freshUntil, echoesNonce, signer, hold);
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
    ParsedCertificate responder = signer.isListed() ? null : signer.responder();
    return (responder == null ? 0 : (long) responder.der().length * DECODED_GROWTH)
        + (displaced == null ? 0 : displaced.retainedBytes());
  }

  @Override
  public boolean isNewsAfter(@Nullable OcspAnswer held) {
    return revocation != null && (held == null || held.revocation == null);
  }
}
