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

/** The same P-256 chain on one thread, and on two that share its cache entry. */
public class ThreadsBenchmark extends Contest {
  private PkiAuthenticator authenticator;
  private List<X509Certificate> chain;

  @Setup
  public void issue() throws CertificateException {
    Population population = new Population(KeyType.EC_P256);
    authenticator = population.root.authenticator(population.root.realm("staff"));
    chain = List.of(population.nextChain());
  }

  /** Each gives the number of threads that work in its turn. */
  @Override
  List<Contender> contenders() {
    return List.of(new Contender("one thread", () -> 1), new Contender("two threads", () -> 2));
  }

  @Benchmark
  @Threads(2)
  public Object inTurn(ThreadParams thread) throws Exception {
    if (thread.getThreadIndex() < (Integer) callContender()) {
      return Population.accepted(authenticator.authenticate(chain));
    }
    // A hundred idle calls a second, among millions.
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    return thread;
  }
}
