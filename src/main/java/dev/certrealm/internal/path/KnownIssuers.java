package dev.certrealm.internal.path;

import dev.certrealm.internal.BoundedCache;
import dev.certrealm.internal.cert.ParsedCertificate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The CAs that trusted paths have run through, so that each is decoded and held once, however many
 * clients send it. Being here makes no CA trusted. Thread-safe.
 */
public final class KnownIssuers {
  private static final int MOST_BYTES = 4 * 1024 * 1024;

  private final BoundedCache<Der, ParsedCertificate> known =
      new BoundedCache<>(MOST_BYTES, (der, ca) -> der.bytes.length);

  /** Adds the CAs of a trusted path. Untrusted clients add none, and so cannot evict any. */
  public void remember(List<ParsedCertificate> path) {
    for (ParsedCertificate ca : path.subList(1, path.size())) {
      if (find(ca.der()) == null) {
        known.put(new Der(ca.der()), ca);
      }
    }
  }

  @Nullable ParsedCertificate find(byte[] der) {
    return known.get(new Der(der));
  }

  @SuppressWarnings("ArrayRecordComponent") // It is compared by content, below.
  private record Der(byte[] bytes) implements Comparable<Der> {

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Der that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
      return ParsedCertificate.hashOf(bytes);
    }

    @Override
    public int compareTo(Der other) {
      return Arrays.compare(bytes, other.bytes);
    }
  }
}
