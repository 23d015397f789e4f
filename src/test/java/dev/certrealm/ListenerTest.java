package dev.certrealm;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ListenerTest {
  private final TestCa ca = TestCa.create(TestClock.create());
  private final PkiAuthenticator.Builder builder =
      PkiAuthenticator.builder().clock(ca.clock()).realm(ca.realm("staff").build());
  private final List<AuthenticationResult> seen = new ArrayList<>();

  @Test
  void listenerSeesEveryResultOnceRepeatsIncluded() {
    PkiAuthenticator authenticator = builder.listener(seen::add).build();
    List<X509Certificate> alice = ca.issue("CN=alice").chain();

    List<AuthenticationResult> returned =
        List.of(
            authenticator.authenticate(alice),
            authenticator.authenticate(alice),
            authenticator.authenticate(ca.client("CN=bob").expired().issue().chain()),
            authenticator.authenticate(List.of()),
            authenticator.authenticate((SSLSession) null));

    assertThat(seen).isEqualTo(returned);
  }

  @Test
  void listenersRunInOrderOnTheCallingThread() {
    List<Object> calls = new ArrayList<>();
    builder
        .listener(result -> calls.add("first"))
        .listener(result -> calls.add(Thread.currentThread()));

    builder.build().authenticate(List.of());

    assertThat(calls).containsExactly("first", Thread.currentThread());
  }

  static Stream<Named<Consumer<AuthenticationResult>>> failingListeners() {
    return Stream.of(
        named(
            "an exception",
            result -> {
              throw new IllegalStateException("the audit log is full");
            }),
        named(
            "an error",
            result -> {
              throw new NoClassDefFoundError("the metrics library");
            }));
  }

  @ParameterizedTest
  @MethodSource("failingListeners")
  void listenerThatThrowsChangesNoResultAndStopsNoOtherListener(
      Consumer<AuthenticationResult> failing) {
    PkiAuthenticator authenticator = builder.listener(failing).listener(seen::add).build();

    assertThat(authenticator.authenticate(ca.issue("CN=alice").chain())).isAuthenticatedAs("alice");
    assertThat(authenticator.authenticate(List.of())).isRejectedFor(Reason.NO_CERTIFICATE);
    assertThat(seen).hasSize(2);
  }
}
