package dev.certrealm.internal.fetch;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs fetches with a limit and a queue for each server, so that a slow one delays no other.
 * Thread-safe.
 */
final class Lanes {
  static final String FULL = "it was not asked, as too many fetches wait";

  // Beyond the first number of threads, a server gets only one.
  private static final int MOST_SHARED_THREADS = 256;
  private static final int MOST_THREADS = 512;
  private static final int MOST_WAITING_FOR_ONE = 1000;
  private static final int MOST_WAITING = 10_000;

  private final int mostForOne;
  private final DaemonThreads threads = new DaemonThreads(null);
  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          0, Integer.MAX_VALUE, 1, TimeUnit.MINUTES, new SynchronousQueue<>(), threads);
  private final Map<String, Lane> lanes = new LinkedHashMap<>();
  private int running;
  private int waiting;

  Lanes(int mostForOne) {
    this.mostForOne = mostForOne;
  }

  /**
   * Runs the task now or later, and returns whether it has to wait. Throws with the cause as its
   * message if it will never run.
   */
  synchronized boolean submit(String server, Runnable task) {
    if (pool.isShutdown()) {
      throw new RejectedExecutionException(Http.CLOSED);
    }
    Lane lane = lanes.getOrDefault(server, new Lane(server));
    boolean startsNow = mayStart(lane);
    if (startsNow) {
      pool.execute(() -> work(new Turn(lane, task)));
      lane.running++;
      running++;
    } else if (lane.queue.size() < MOST_WAITING_FOR_ONE && waiting < MOST_WAITING) {
      lane.queue.add(task);
      waiting++;
    } else {
      throw new RejectedExecutionException(FULL);
    }
    lanes.put(server, lane);
    return !startsNow;
  }

  private boolean mayStart(Lane lane) {
    return lane.running < mostForOne
        && running < (lane.running == 0 ? MOST_THREADS : MOST_SHARED_THREADS);
  }

  private void work(Turn first) {
    for (Turn turn = first; turn != null; turn = turnAfter(turn.lane())) {
      // A future catches whatever is thrown, so the counts stay true.
      new FutureTask<>(turn.task(), true).run();
    }
  }

  private synchronized @Nullable Turn turnAfter(Lane done) {
    done.running--;
    running--;
    // To the end of the line, so that the servers take turns.
    lanes.remove(done.server);
    if (done.running > 0 || !done.queue.isEmpty()) {
      lanes.put(done.server, done);
    }
    for (Lane lane : lanes.values()) {
      if (!pool.isShutdown() && !lane.queue.isEmpty() && mayStart(lane)) {
        lane.running++;
        running++;
        waiting--;
        return new Turn(lane, lane.queue.remove());
      }
    }
    return null;
  }

  boolean isClosed() {
    return pool.isShutdown();
  }

  synchronized void close() {
    pool.shutdownNow();
  }

  void join(Duration limit) {
    threads.join(limit);
  }

  private record Turn(Lane lane, Runnable task) {}

  private static final class Lane {
    private final String server;
    private final Queue<Runnable> queue = new ArrayDeque<>();
    private int running;

    Lane(String server) {
      this.server = server;
    }
  }
}
