package dev.certrealm.internal.tokens;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.sql.SQLException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import javax.sql.DataSource;

/**
 * Uses the database on another thread, so that the caller can stop waiting. JDBC has no way to
 * limit the wait for one connection, and drivers and pools wait from 30 seconds to for ever.
 */
final class DatabaseThreads {
  // A database that hangs holds each thread for a time, and must not get one for each request.
  private static final int MOST_AT_ONCE = 200;
  private static final int IDLE_SECONDS = 5;

  private final DataSource dataSource;
  private final Semaphore places = new Semaphore(MOST_AT_ONCE);
  private final Executor threads =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          IDLE_SECONDS,
          SECONDS,
          new SynchronousQueue<>(),
          DatabaseThreads::newThread);

  DatabaseThreads(DataSource dataSource) {
    this.dataSource = dataSource;
  }

  /**
   * Returns the work's result, or throws when its time is up. The work is never interrupted, since
   * that would close an embedded database's files.
   */
  <T> T call(Database.Step<Database, T> work) throws SQLException {
    Database database = new Database(dataSource);
    FutureTask<T> task =
        new FutureTask<>(() -> work.apply(database)) {
          @Override
          protected void done() {
            places.release();
          }
        };
    try {
      if (!places.tryAcquire(database.nanosLeft(), NANOSECONDS)) {
        throw Database.timeIsUp();
      }
      start(task);
      return task.get(database.nanosLeft(), NANOSECONDS);
    } catch (TimeoutException e) {
      throw Database.timeIsUp();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SQLException("the wait for the database was interrupted", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw e.getCause() instanceof SQLException sql ? sql : new SQLException(e.getCause());
    }
  }

  private void start(FutureTask<?> task) {
    try {
      threads.execute(task);
    } catch (RuntimeException | Error noThread) {
      // This gives its place back.
      task.cancel(false);
      throw noThread;
    }
  }

  private static Thread newThread(Runnable work) {
    // It is started by some request, whose thread-locals it must not keep.
    Thread thread = new Thread(null, work, "certrealm-tokens", 0, false);
    thread.setDaemon(true);
    return thread;
  }
}
