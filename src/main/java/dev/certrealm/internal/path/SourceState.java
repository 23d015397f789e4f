package dev.certrealm.internal.path;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How one CRL file, CRL address or OCSP responder stands.
 *
 * @param name safe to print
 * @param updatedAt when a file's oldest CRL was issued, or when a server last gave good data
 * @param nextUpdate the first of its CRLs' next updates
 * @param lastFault kept after the source has recovered
 * @param problem what is wrong with it now
 */
public record SourceState(
    String name,
    @Nullable Instant updatedAt,
    @Nullable Instant nextUpdate,
    @Nullable String lastFault,
    @Nullable String problem) {}
