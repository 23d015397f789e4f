package dev.certrealm.internal.fetch;

import dev.certrealm.internal.crl.CrlReader;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What all of a checker's CRL addresses share, whether the operator or a certificate names them.
 */
final class CrlDownloads {
  private static final int MOST_FOR_ONE_SERVER = 16;

  private final FetchSettings settings;
  private final Fetcher<HeldCrls> fetcher;
  private final @Nullable CrlCache cache;
  private final LargeDownloads large = new LargeDownloads();

  CrlDownloads(FetchSettings settings, @Nullable Path cacheFolder) {
    this.settings = settings;
    this.fetcher = new Fetcher<>(MOST_FOR_ONE_SERVER, CrlReader.MOST_BYTES, settings);
    this.cache = cacheFolder == null ? null : new CrlCache(cacheFolder);
  }

  FetchSettings settings() {
    return settings;
  }

  Fetcher<HeldCrls> fetcher() {
    return fetcher;
  }

  CrlDownload job(Fetcher.Key key, boolean isWhole, Function<Instant, CrlMerge> mergeAt) {
    return new CrlDownload(key, isWhole, cache, large, mergeAt, new AtomicBoolean());
  }
}
