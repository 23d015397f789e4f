package dev.certrealm.config;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.config.Loaded;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.tls.TlsCertificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.security.cert.X509Certificate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ReloadTest {
  private static final String STAFF = staffRealm("certificate_authorities: ca.pem");
  private static final String BY_HAND = "reload.interval: off\n";
  private static final String ALICE = ": CN=alice, UID=a1, OU=Research\n";

  private SettingsFolder folder;
  private TestCa other;

  @BeforeEach
  void makeFolder(@TempDir Path temp) {
    folder = new SettingsFolder(temp);
    other = TestCa.create(folder.clock());
  }

  @Test
  @Timeout(120)
  void threadFollowsAChangeAndCloseEndsIt() throws InterruptedException {
    Set<Thread> before = reloadThreads();
    Set<Thread> started;
    try (PkiConfig config = folder.load(STAFF + "reload.interval: 10ms")) {
      started = reloadThreads();
      started.removeAll(before);
      assertThat(started).singleElement().matches(Thread::isDaemon);
      assertThat(alice(config)).isAuthenticated();

      other.writePem(folder.resolve("ca.pem"));
      while (alice(config) instanceof Authenticated) {
        Thread.sleep(10);
      }
    }
    assertThat(started).noneMatch(Thread::isAlive);
  }

  @Test
  void withReloadingOffNoThreadStarts() {
    Set<Thread> before = reloadThreads();
    try (PkiConfig config = folder.load(STAFF + BY_HAND)) {
      assertThat(alice(config)).isAuthenticated();
      assertThat(reloadThreads()).isSubsetOf(before);
    }
  }

  @Test
  void editThatKeepsSizeAndTimeIsSeen() throws IOException {
    Path file = folder.write("role_mapping.yml", "aaa" + ALICE);
    FileTime time = Files.getLastModifiedTime(file);
    try (PkiConfig config = folder.load(STAFF + BY_HAND)) {
      assertThat(alice(config)).hasExactlyRoles("aaa");

      Files.setLastModifiedTime(folder.write("role_mapping.yml", "bbb" + ALICE), time);

      assertThat(config.reload()).isEmpty();
      assertThat(alice(config)).hasExactlyRoles("bbb");
    }
  }

  @Test
  void kubernetesSwapOfALinkIsSeen() throws IOException {
    folder.ca().writePem(folder.resolve("..v1/trust.pem"));
    other.writePem(folder.resolve("..v2/trust.pem"));
    Files.createSymbolicLink(folder.resolve("..data"), Path.of("..v1"));
    Files.createSymbolicLink(folder.resolve("trust.pem"), Path.of("..data/trust.pem"));
    try (PkiConfig config =
        folder.load(staffRealm("certificate_authorities: trust.pem") + BY_HAND)) {
      assertThat(alice(config)).isAuthenticated();

      Path next = Files.createSymbolicLink(folder.resolve("..tmp"), Path.of("..v2"));
      Files.move(next, folder.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);

      assertThat(config.reload()).isEmpty();
      assertThat(alice(config)).isRejectedFor(Reason.UNTRUSTED_ISSUER);
    }
  }

  @Test
  void storeAndItsPasswordFileChangeTogether() {
    folder.ca().writePkcs12(folder.resolve("trust.p12"), "first");
    folder.write("password", "first\n");
    String store = "truststore: {path: trust.p12, secure_password: '${file:password}'}";
    try (PkiConfig config = folder.load(staffRealm(store) + BY_HAND + "ssl.api:\n  " + store)) {
      other.writePkcs12(folder.resolve("trust.p12"), "second");
      assertThat(config.reload()).hasSize(2);

      folder.write("password", "second\n");

      assertThat(config.reload()).isEmpty();
      assertThat(alice(config)).isRejectedFor(Reason.UNTRUSTED_ISSUER);
      assertThat(config.tls("api").certificates())
          .extracting(TlsCertificate::certificate)
          .containsExactly(other.certificate());
    }
  }

  @Test
  void brokenUnitKeepsItsWholeStateLogsOnceAndHoldsBackNoOther() throws IOException {
    Path second = other.writePem(folder.resolve("second.pem"));
    try (PkiConfig config =
        folder.load(staffRealm("certificate_authorities: [ca.pem, second.pem]") + BY_HAND)) {
      other.writePem(folder.resolve("ca.pem"));
      Files.writeString(second, Files.readString(second).substring(0, 200));
      folder.write("role_mapping.yml", "ops" + ALICE);

      String log =
          LogCapture.during(
              () ->
                  assertThat(List.of(config.reload(), config.reload()))
                      .allMatch(each -> each.size() == 1));

      assertThat(log)
          .containsOnlyOnce("last good state")
          .contains("realms.staff.certificate_authorities", "second.pem");
      assertThat(alice(config)).hasExactlyRoles("ops");

      other.writePem(second);
      assertThat(config.reload()).isEmpty();
      assertThat(alice(config)).isRejectedFor(Reason.UNTRUSTED_ISSUER);
    }
  }

  @Test
  void pollingLeavesAFileAloneUntilItStandsStill() {
    folder.write("role_mapping.yml", "a" + ALICE + "b" + ALICE);
    try (PkiConfig config = folder.load(STAFF + BY_HAND)) {
      Runnable poll =
          () -> Loaded.by(config).realms().get(0).reloadables().forEach(Reloadable::poll);

      folder.write("role_mapping.yml", "");
      poll.run();
      folder.write("role_mapping.yml", "a" + ALICE);
      poll.run();
      assertThat(alice(config)).hasExactlyRoles("a", "b");

      poll.run();
      assertThat(alice(config)).hasExactlyRoles("a");
    }
  }

  @Test
  void eightThreadsGetOnlyRightAnswersThroughAThousandReloads() throws Exception {
    TestCa even = TestCa.create(folder.clock());
    List<List<X509Certificate>> turns =
        List.of(even.issue("CN=even").chain(), other.issue("CN=odd").chain());
    List<X509Certificate> stranger = TestCa.create(folder.clock()).issue("CN=alice").chain();
    // Odd while a reload is under way; else twice the number of reloads done.
    AtomicInteger phase = new AtomicInteger();
    AtomicBoolean isDone = new AtomicBoolean();
    folder.write("turn.pem", Pem.of(even.certificate()));
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try (PkiConfig config =
            folder.load(staffRealm("certificate_authorities: [ca.pem, turn.pem]") + BY_HAND);
        LogCapture log = LogCapture.start()) {
      Callable<Void> client =
          () -> {
            while (!isDone.get()) {
              int before = phase.get();
              AuthenticationResult result = config.authenticator().authenticate(turns.get(0));
              if (before % 2 == 0 && phase.get() == before) {
                assertThat(result instanceof Authenticated).isEqualTo(before % 4 == 0);
              }
              assertThat(alice(config)).isAuthenticatedAs("alice");
              assertThat(config.authenticator().authenticate(stranger))
                  .isRejectedFor(Reason.UNTRUSTED_ISSUER);
              Thread.sleep(1);
            }
            return null;
          };
      List<Future<Void>> running = Stream.generate(() -> threads.submit(client)).limit(8).toList();
      for (int i = 1; i <= 1000; i++) {
        phase.incrementAndGet();
        folder.write("turn.pem", Pem.of((i % 2 == 0 ? even : other).certificate()));
        assertThat(config.reload()).isEmpty();
        phase.incrementAndGet();
        assertThat(config.authenticator().authenticate(turns.get(i % 2))).isAuthenticated();
        assertThat(config.authenticator().authenticate(turns.get(1 - i % 2))).isRejected();
      }
      isDone.set(true);
      for (Future<Void> each : running) {
        each.get();
      }
      assertThat(log.text()).doesNotContain("WARN");
    } finally {
      threads.shutdownNow();
    }
  }

  private AuthenticationResult alice(PkiConfig config) {
    return config.authenticator().authenticate(folder.alice().chain());
  }

  private static Set<Thread> reloadThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("certrealm-reload"))
        .collect(Collectors.toCollection(HashSet::new));
  }
}
