package dev.certrealm.internal.fetch;

import dev.certrealm.internal.status.BadDataException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Lets only a few downloads at once grow large, which bounds the memory that they take.
 * Thread-safe.
 */
final class LargeDownloads {
  private static final int LARGE_BYTES = 16 * 1024 * 1024;
  private static final int MOST_AT_ONCE = 4;

  private final Semaphore turns = new Semaphore(MOST_AT_ONCE, true);

  /** Returns the body, which waits for its turn once it is large. Closing it ends the turn. */
  InputStream admit(InputStream body, Duration longestWait) {
    return new FilterInputStream(body) {
      private long count;
      private boolean hasTurn;

      @Override
      public int read(byte[] to, int start, int length) throws IOException {
        if (count > LARGE_BYTES && !hasTurn) {
          awaitTurn(longestWait);
          hasTurn = true;
        }
        int read = in.read(to, start, length);
        count += read;
        return read;
      }

      @Override
      public void close() {
        if (hasTurn) {
          hasTurn = false;
          turns.release();
        }
      }
    };
  }

  private void awaitTurn(Duration longestWait) throws IOException {
    try {
      if (!turns.tryAcquire(longestWait.toNanos(), TimeUnit.NANOSECONDS)) {
        throw new BadDataException("other large CRLs were being fetched for too long");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }
}
