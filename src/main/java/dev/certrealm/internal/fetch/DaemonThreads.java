package dev.certrealm.internal.fetch;

import java.time.Duration;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Makes a pool's threads, and can wait for them to end, which a pool's own wait falls short of. */
final class DaemonThreads implements ThreadFactory {
  static final String NAME = "certrealm-revocation";

  private final @Nullable ThreadGroup group;
  private final Set<Thread> made = ConcurrentHashMap.newKeySet();

  DaemonThreads(@Nullable ThreadGroup group) {
    this.group = group;
  }

  /**
   * Returns a pool whose threads end when idle, and which drops the work it gets once shut down.
   */
  ThreadPoolExecutor pool(int size) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            size,
            size,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            this,
            new ThreadPoolExecutor.DiscardPolicy());
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** Returns a timer whose thread ends when idle. */
  ScheduledThreadPoolExecutor timer() {
    ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, this);
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(1, TimeUnit.MINUTES);
    timer.allowCoreThreadTimeOut(true);
    return timer;
  }

  @Override
  public Thread newThread(Runnable work) {
    made.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
    // It is started by some request, whose thread-locals it must not keep.
    Thread thread = new Thread(group, work, NAME, 0, false);
    thread.setDaemon(true);
    made.add(thread);
    return thread;
  }

  void join(Duration limit) {
    join(made, limit);
  }

  /** Gives up after the limit, since nothing can interrupt the look-up of a host name. */
  static void join(Collection<Thread> threads, Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    try {
      for (Thread thread : threads) {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
