package dev.certrealm.benchmark;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.testing.TestCa;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** Known clients of the first and the last of a hundred realms, each of which has its own CA. */
public class RealmsBenchmark extends Contest {
  private static final int REALMS = 100;

  private PkiAuthenticator authenticator;
  private List<X509Certificate> ofFirst;
  private List<X509Certificate> ofLast;

  @Setup
  public void issue() {
    List<TestCa> roots =
        IntStream.range(0, REALMS).mapToObj(i -> TestCa.root("CN=Root " + i).issue()).toList();
    PkiAuthenticator.Builder builder = PkiAuthenticator.builder();
    for (int i = 0; i < REALMS; i++) {
      builder.realm(roots.get(i).realm("tenant" + i).build());
    }
    authenticator = builder.build();
    // Each has a hundred users, since a cache of only a few is a plain map, and faster.
    for (int i = 0; i < 100; i++) {
      ofFirst = clientOf(roots.get(0));
      ofLast = clientOf(roots.get(REALMS - 1));
      Population.accepted(authenticator.authenticate(ofFirst));
      Population.accepted(authenticator.authenticate(ofLast));
    }
  }

  private static List<X509Certificate> clientOf(TestCa root) {
    return root.intermediate("CN=Issuing CA").issue().issue(Population.subject(0)).chain();
  }

  @Override
  List<Contender> contenders() {
    return List.of(
        new Contender(
            "in the first", () -> Population.accepted(authenticator.authenticate(ofFirst))),
        new Contender(
            "in the last", () -> Population.accepted(authenticator.authenticate(ofLast))));
  }

  @Benchmark
  public Object inTurn() throws Exception {
    return callContender();
  }
}
