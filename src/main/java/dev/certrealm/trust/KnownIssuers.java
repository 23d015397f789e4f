package dev.certrealm.trust;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.x509.ParsedCertificate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The CAs that trusted paths have run through, so that each is decoded and held once, however many
 * clients send it. Being here makes no CA trusted. Thread-safe.
 */
@Internal
public final class KnownIssuers {
  private static final int MOST_BYTES = 4 * 1024 * 1024;

  private final Cache<Der, ParsedCertificate> known =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MOST_BYTES)
          .weigher((Der der, ParsedCertificate ca) -> der.bytes.length)
          .build();

  /** Notes the CAs of a trusted path. A stranger's are never noted, and so push none out. */
  public void remember(List<ParsedCertificate> path) {
    for (ParsedCertificate ca : path.subList(1, path.size())) {
      if (find(ca.der()) == null) {
        known.put(new Der(ca.der()), ca);
      }
    }
  }

  @Nullable ParsedCertificate find(byte[] der) {
    return known.getIfPresent(new Der(der));
  }

  private static final class Der implements Comparable<Der> {

    private final byte[] bytes;

    Der(byte[] bytes) {
      this.bytes = bytes;
    }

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
