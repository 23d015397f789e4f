package dev.certrealm.internal.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A response's body as a stream whose reads time out, which those of the JDK's own do not. */
final class TimedBody extends InputStream implements Flow.Subscriber<List<ByteBuffer>> {
  private final Deadline deadline;
  private final Runnable onClose;
  private final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
  private final BlockingQueue<Piece> pieces = new LinkedBlockingQueue<>();
  private Iterator<ByteBuffer> buffers = Collections.emptyIterator();
  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private boolean hasEnded;

  TimedBody(Deadline deadline, Runnable onClose) {
    this.onClose = onClose;
    this.deadline = deadline;
  }

  @Override
  public void onSubscribe(Flow.Subscription given) {
    subscription.complete(given);
    given.request(1);
  }

  @Override
  public void onNext(List<ByteBuffer> next) {
    pieces.add(new Piece(next, false, null));
  }

  @Override
  public void onError(Throwable failure) {
    pieces.add(new Piece(List.of(), true, failure));
  }

  @Override
  public void onComplete() {
    pieces.add(new Piece(List.of(), true, null));
  }

  @Override
  public int read() throws IOException {
    return fill() ? Byte.toUnsignedInt(buffer.get()) : -1;
  }

  @Override
  public int read(byte[] to, int start, int length) throws IOException {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, buffer.remaining());
    buffer.get(to, start, count);
    return count;
  }

  private boolean fill() throws IOException {
    while (!buffer.hasRemaining()) {
      if (buffers.hasNext()) {
        buffer = buffers.next();
      } else if (hasEnded) {
        return false;
      } else {
        takePiece();
      }
    }
    return true;
  }

  private void takePiece() throws IOException {
    Piece piece;
    try {
      piece = pieces.poll(deadline.nextWait().toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
    if (piece == null) {
      throw deadline.missed();
    } else if (piece.failure() != null) {
      throw new IOException(Http.CUT_SHORT, piece.failure());
    }
    buffers = piece.buffers().iterator();
    hasEnded = piece.isLast();
    if (!hasEnded) {
      subscription.join().request(1);
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void close() {
    if (!hasEnded) {
      subscription.thenAccept(Flow.Subscription::cancel);
    }
    onClose.run();
  }

  private record Piece(List<ByteBuffer> buffers, boolean isLast, @Nullable Throwable failure) {}
}
