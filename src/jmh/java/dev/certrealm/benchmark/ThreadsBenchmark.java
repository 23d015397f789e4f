package dev.certrealm.benchmark;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.testing.KeyType;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.ThreadParams;

/** The same P-256 chain on one thread and on two. Two that share nothing show the host's limit. */
public class ThreadsBenchmark extends Contest {
  private List<PkiAuthenticator> one;
  private List<PkiAuthenticator> shared;
  private List<PkiAuthenticator> apart;
  private List<X509Certificate> chain;

  @Setup
  public void issue() throws CertificateException {
    Population population = new Population(KeyType.EC_P256);
    PkiAuthenticator first = population.crowd(population.root.authenticator());
    one = List.of(first);
    shared = List.of(first, first);
    apart = List.of(first, population.crowd(population.root.authenticator()));
    chain = List.of(population.nextChain());
  }

  /** Each gives an authenticator for each thread that works in its turn. */
  @Override
  List<Contender> contenders() {
    return List.of(
        new Contender("one thread", () -> one),
        new Contender("two threads", () -> shared),
        new Contender("two that share nothing", () -> apart));
  }

  @Benchmark
  @Threads(2)
  public Object inTurn(ThreadParams thread) throws Exception {
    List<?> byThread = (List<?>) callContender();
    if (thread.getThreadIndex() < byThread.size()) {
      PkiAuthenticator authenticator = (PkiAuthenticator) byThread.get(thread.getThreadIndex());
      return Population.accepted(authenticator.authenticate(chain));
    }
    // A hundred idle calls a second, among millions.
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    return thread;
  }
}
