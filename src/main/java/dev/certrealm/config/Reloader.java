package dev.certrealm.config;

import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.realm.ExpiryWatch;
import dev.certrealm.internal.realm.Monitored;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls the files for changes, and the certificates for their end, on one daemon thread. */
final class Reloader {
  private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);
  // How long a changed file must stay unchanged before it counts as completely written.
  private static final long SETTLE_MILLIS = 250;

  private final List<Reloadable<?>> units;
  private final List<ExpiryWatch> watches;
  private final Clock clock;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final @Nullable Thread thread;

  /** Starts polling, unless the interval is zero. */
  Reloader(Monitored monitored, List<ExpiryWatch> watches, Duration interval) {
    this.units = monitored.reloadables().toList();
    this.watches = watches;
    this.clock = monitored.clock();
    this.thread =
        interval.isZero()
            ? null
            : new Thread(null, () -> watch(interval.toMillis()), "certrealm-reload", 0, false);
    if (thread != null) {
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void checkExpiry() {
    watches.forEach(watch -> watch.check(clock.millis()));
  }

  List<Problem> reload() {
    checkExpiry();
    return units.stream().flatMap(unit -> unit.reload().stream()).toList();
  }

  /** Does not interrupt, which would fail a read in progress and log that as a broken file. */
  void close() {
    closed.countDown();
    try {
      if (thread != null) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void watch(long intervalMillis) {
    try {
      boolean isChanging = false;
      while (!closed.await(isChanging ? SETTLE_MILLIS : intervalMillis, TimeUnit.MILLISECONDS)) {
        isChanging = false;
        for (Reloadable<?> unit : units) {
          isChanging |= poll(unit);
        }
        checkExpiry();
      }
    } catch (InterruptedException e) {
      LOG.warn("The reloading thread was interrupted; files are no longer watched");
    }
  }

  private static boolean poll(Reloadable<?> unit) {
    try {
      return unit.poll();
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      // The thread must survive, or a CA that is removed later would stay trusted.
      LOG.warn("Reloading failed; the last good state stays in force", e);
      return false;
    }
  }
}
