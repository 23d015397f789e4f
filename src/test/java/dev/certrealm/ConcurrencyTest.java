package dev.certrealm;

import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConcurrencyTest {
  @Test
  void threadsThatShareAnAuthenticatorEachGetTheirOwnClientsName() throws Exception {
    TestCa ca = TestCa.create(TestClock.create()).intermediate("CN=Staff CA").issue();
    PkiAuthenticator authenticator = ca.authenticator(ca.realm("staff").usernamePattern("CN=(.*)"));
    List<TestCertificate> clients =
        IntStream.range(0, 8).mapToObj(i -> ca.issue("CN=user" + i)).toList();
    List<Callable<AuthenticationResult>> calls = new ArrayList<>();
    for (int i = 0; i < 96; i++) {
      TestCertificate client = clients.get(i % clients.size());
      calls.add(() -> authenticator.authenticate(client.chain()));
    }

    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      List<Future<AuthenticationResult>> results = threads.invokeAll(calls);
      for (int i = 0; i < results.size(); i++) {
        assertThat(results.get(i).get()).isAuthenticatedAs("user" + i % clients.size());
      }
    } finally {
      threads.shutdown();
    }
  }
}
