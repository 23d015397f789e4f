package dev.certrealm.internal.realm;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.internal.path.HeldCertificate;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs the certificates that are near their end, once a day from when loading did. Thread-safe. */
public final class ExpiryWatch {
  private static final Logger LOG = LoggerFactory.getLogger(PkiAuthenticator.class);
  private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();

  private final Supplier<Stream<HeldCertificate>> certificates;
  private final AtomicLong lastMillis;

  public ExpiryWatch(Supplier<Stream<HeldCertificate>> certificates, long nowMillis) {
    this.certificates = certificates;
    this.lastMillis = new AtomicLong(nowMillis);
  }

  /** Is cheap enough to call for every request. */
  public void check(long nowMillis) {
    long last = lastMillis.get();
    if (Math.abs(nowMillis - last) >= DAY_MILLIS && lastMillis.compareAndSet(last, nowMillis)) {
      Instant now = Instant.ofEpochMilli(nowMillis);
      certificates
          .get()
          .forEach(each -> each.dateWarning(now).ifPresent(warning -> LOG.warn("{}", warning)));
    }
  }
}
