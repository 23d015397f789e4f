package dev.certrealm.internal.fetch;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.crl.CrlFiles;
import dev.certrealm.internal.ocsp.OcspAnswer;
import dev.certrealm.internal.path.ServedRealm;
import dev.certrealm.internal.path.SourceState;
import dev.certrealm.internal.status.StatusSource;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that one checker fetches, and the threads that do it. None starts before it is needed.
 * Thread-safe.
 */
public final class Fetching implements AutoCloseable {
  private static final Duration TICK = Duration.ofMillis(250);
  private static final int MOST_FOR_ONE_RESPONDER = 64;
  private static final int MOST_OCSP_BYTES = 64 * 1024 * 1024;

  private final AtomicLong version = new AtomicLong();
  // Weakly, as an authenticator that is built in code has no close().
  private final Map<Object, ServedRealm> realms = new WeakHashMap<>();
  private final DaemonThreads threads = new DaemonThreads(null);
  private final ScheduledThreadPoolExecutor timer = threads.timer();
  private final FetchSettings settings;
  private final CrlDownloads downloads;
  private final Fetcher<OcspAnswer> answers;
  private boolean isTicking;

  public Fetching(
      Duration timeout,
      Duration refresh,
      Duration grace,
      Predicate<String> isRedirectHost,
      @Nullable Path cacheFolder) {
    Http http = new Http(timeout, isRedirectHost, this::realms);
    settings =
        new FetchSettings(
            http, timeout, refresh, grace, version::incrementAndGet, new FetchLog(refresh));
    downloads = new CrlDownloads(settings, cacheFolder);
    answers = new Fetcher<>(MOST_FOR_ONE_RESPONDER, MOST_OCSP_BYTES, settings);
  }

  /** Returns a number that grows whenever something new is learned. */
  public long version() {
    return version.get();
  }

  /** {@code areWhole} is the operator's word that no CA splits its CRL by distribution point. */
  public ListedCrls listedCrls(@Nullable CrlFiles files, List<URI> addresses, boolean areWhole) {
    return new ListedCrls(files, addresses, areWhole, downloads, this::realms);
  }

  /** Returns how the listed sources stand, and then every other server that was asked. */
  public List<SourceState> states(@Nullable ListedCrls listed, Instant now) {
    return listed == null
        ? settings.log().statesBeside(List.of(), now).toList()
        : Stream.concat(listed.states(now), settings.log().statesBeside(listed.addresses(), now))
            .toList();
  }

  public long fetches(boolean ofSuccesses) {
    return settings.log().count(ofSuccesses);
  }

  public StatusSource crlSource(@Nullable ListedCrls listed) {
    return new CrlSource(listed, downloads);
  }

  public StatusSource ocspSource(
      @Nullable URI responder, Supplier<List<ParsedCertificate>> signers) {
    return new OcspSource(responder, signers, answers, settings.timeout());
  }

  /**
   * Notes a realm for as long as its owner lives, and meanwhile keeps the listed addresses fresh.
   */
  public synchronized void serve(Object owner, ServedRealm realm, @Nullable ListedCrls listed) {
    realms.put(owner, realm);
    if (listed != null && !listed.addresses().isEmpty() && !isTicking) {
      tick(listed);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private synchronized void tick(ListedCrls listed) {
    List<ServedRealm> served = realms();
    isTicking = !served.isEmpty() && !timer.isShutdown();
    if (isTicking) {
      timer.schedule(() -> tick(listed), TICK.toMillis(), TimeUnit.MILLISECONDS);
      listed.refresh(served.get(0));
    }
  }

  private synchronized List<ServedRealm> realms() {
    return List.copyOf(realms.values());
  }

  @Override
  public void close() {
    synchronized (this) {
      timer.shutdownNow();
    }
    downloads.fetcher().close();
    answers.close();
    settings.http().close();
    downloads.fetcher().join();
    answers.join();
    threads.join(settings.timeout());
  }
}
