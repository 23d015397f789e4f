package dev.certrealm.internal.ocsp;

import dev.certrealm.internal.cert.ParsedCertificate;
import org.jspecify.annotations.Nullable;

/**
 * Who signed an authentic OCSP answer.
 *
 * @param responder null if the CA itself did
 * @param isListed whether its authority comes from {@code revocation.ocsp_signers}
 * @param canBeRevoked whether the CA's CRLs could list it
 * @param weakness why the answer can revoke but not clear
 */
public record OcspSigner(
    @Nullable ParsedCertificate responder,
    boolean isListed,
    boolean canBeRevoked,
    @Nullable String weakness) {}
