package dev.certrealm.revocation;

import dev.certrealm.x509.ParsedCertificate;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An authentic OCSP answer about one certificate.
 *
 * @param revocation null if the certificate is good
 * @param delegate who signed it for the CA, if that signer could itself be revoked
 */
record OcspAnswer(
    Status.@Nullable Revoked revocation,
    Instant thisUpdate,
    Instant freshUntil,
    @Nullable ParsedCertificate delegate)
    implements Fetched<OcspAnswer> {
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

  @Override
  public String staleness() {
    return "its answer of " + thisUpdate + " has been stale since " + freshUntil;
  }

  @Override
  public long retainedBytes() {
    return delegate == null ? 0 : (long) delegate.der().length * DECODED_GROWTH;
  }

  @Override
  public boolean isNewsAfter(@Nullable OcspAnswer held) {
    return revocation != null && (held == null || held.revocation == null);
  }
}
