package dev.certrealm.internal.fetch;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** Makes a pool's threads, and can wait for them to end, which a pool's own wait falls short of. */
final class DaemonThreads implements ThreadFactory {
  private final String name;
  private final Set<Thread> made = ConcurrentHashMap.newKeySet();

  DaemonThreads(String name) {
    this.name = name;
  }

  @Override
  public Thread newThread(Runnable work) {
    made.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
    // It is started by some request, whose thread-locals it must not keep.
    Thread thread = new Thread(null, work, name, 0, false);
    thread.setDaemon(true);
    made.add(thread);
    return thread;
  }

  /** Gives up after the limit, since nothing can interrupt the look-up of a host name. */
  void join(Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    try {
      for (Thread thread : made) {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
