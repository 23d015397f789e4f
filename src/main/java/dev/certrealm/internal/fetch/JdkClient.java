package dev.certrealm.internal.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;

/**
 * A {@link HttpClient} that can be closed on Java 17. Its selector thread joins the group of the
 * thread that builds it, and ends when it is interrupted. Thread-safe.
 */
final class JdkClient {
  private static final int THREADS = 4;

  private final ThreadGroup group = new ThreadGroup(DaemonThreads.NAME);
  private final ThreadPoolExecutor pool = new DaemonThreads(group).pool(THREADS);
  private final HttpClient client;
  // The threads that await an answer, or have not yet closed its body.
  private final Set<Thread> callers = new HashSet<>();
  private boolean isClosed;

  JdkClient(SSLContext tls) {
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(new Proxies())
            .sslContext(tls)
            .executor(pool);
    client = CompletableFuture.supplyAsync(builder::build, pool).join();
  }

  /** Blocks, so that a slow look-up of a host name holds the caller's thread and no shared one. */
  HttpAnswer send(Request request, Deadline deadline) throws IOException {
    HttpRequest.Builder builder =
        HttpRequest.newBuilder(URI.create(request.address().toASCIIString()))
            .timeout(deadline.nextWait());
    request.headers().forEach(builder::header);
    if (request.body() != null) {
      builder.POST(HttpRequest.BodyPublishers.ofByteArray(request.body()));
    }
    HttpResponse<Flow.Publisher<List<ByteBuffer>>> response = null;
    enter();
    try {
      response = client.send(builder.build(), HttpResponse.BodyHandlers.ofPublisher());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    } finally {
      if (response == null || response.body() == null) {
        leave();
      }
    }
    // A proxy's refusal of a tunnel comes without a body.
    if (response.body() == null) {
      return new HttpAnswer(
          response.statusCode(), response.headers(), InputStream.nullInputStream());
    }
    TimedBody body = new TimedBody(deadline, this::leave);
    response.body().subscribe(body);
    return new HttpAnswer(response.statusCode(), response.headers(), body);
  }

  private synchronized void enter() throws IOException {
    if (isClosed) {
      throw new IOException(Http.CLOSED);
    }
    callers.add(Thread.currentThread());
  }

  private synchronized void leave() {
    callers.remove(Thread.currentThread());
    notifyAll();
  }

  /** Only a client that still runs can close a connection, so the callers hang up first. */
  private synchronized void interruptCallers(Duration limit) throws InterruptedException {
    isClosed = true;
    callers.forEach(Thread::interrupt);
    long end = System.nanoTime() + limit.toNanos();
    while (!callers.isEmpty() && end - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
  }

  void close(Duration limit) {
    try {
      interruptCallers(limit);
      pool.shutdown();
      pool.awaitTermination(limit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    pool.shutdownNow();
    Thread[] running = new Thread[group.activeCount() + THREADS];
    int count = group.enumerate(running);
    group.interrupt();
    DaemonThreads.join(Arrays.asList(running).subList(0, count), limit);
  }
}
