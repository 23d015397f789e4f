package dev.certrealm.micrometer;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.internal.config.Loaded;
import dev.certrealm.internal.path.HeldCertificate;
import dev.certrealm.internal.realm.Authenticator;
import dev.certrealm.internal.realm.Monitored;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.internal.realm.RealmCache;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Meters for Micrometer, which the application brings. No tag holds text from a certificate.
 *
 * <pre>{@code
 * PkiMeters.of(config).bindTo(registry);
 * }</pre>
 */
public final class PkiMeters implements MeterBinder {
  private static final String NONE = "none";
  private static final String SUCCESS = "success";
  private static final String FAILURE = "failure";

  private final Monitored monitored;
  private final @Nullable Authenticator authenticator;

  private PkiMeters(Monitored monitored, @Nullable Authenticator authenticator) {
    this.monitored = monitored;
    this.authenticator = authenticator;
  }

  /** Returns the meters of loaded settings: their realms and their TLS contexts. */
  public static PkiMeters of(PkiConfig config) {
    Monitored monitored = Loaded.MONITORED.get().apply(config);
    return new PkiMeters(
        monitored, monitored.realms().isEmpty() ? null : Authenticator.of(config.authenticator()));
  }

  /** Returns the meters of an authenticator's realms. */
  public static PkiMeters of(PkiAuthenticator authenticator) {
    Authenticator inner = Authenticator.of(authenticator);
    return new PkiMeters(inner.monitored(), inner);
  }

  /**
   * Registers the meters. Results are counted from then on, and once however often this is called.
   */
  @Override
  public void bindTo(MeterRegistry registry) {
    if (authenticator != null) {
      authenticator.listeners().add(new ResultCounter(registry));
    }
    for (Realm realm : monitored.realms()) {
      RealmCache cache = realm.cache();
      count(
          registry,
          "cache.requests",
          "Look-ups in a realm's cache",
          cache::hits,
          "realm",
          realm.name(),
          "result",
          "hit");
      count(
          registry,
          "cache.requests",
          "Look-ups in a realm's cache",
          cache::misses,
          "realm",
          realm.name(),
          "result",
          "miss");
      Gauge.builder("certrealm.cache.size", cache::size)
          .description("Users in a realm's cache")
          .tag("realm", realm.name())
          .register(registry);
      ResultCounter.counter(registry, realm.name(), NONE);
    }
    for (boolean isSuccess : List.of(true, false)) {
      String outcome = isSuccess ? SUCCESS : FAILURE;
      count(
          registry,
          "revocation.fetches",
          "Fetches of CRLs and OCSP answers",
          () -> monitored.revocationChecks().mapToLong(check -> check.fetches(isSuccess)).sum(),
          "outcome",
          outcome);
      count(
          registry,
          "reloads",
          "Reloads of changed files",
          () -> monitored.reloadables().mapToLong(unit -> unit.reloads(isSuccess)).sum(),
          "outcome",
          outcome);
    }
    expiry(registry, "certificate", () -> monitored.certificates().map(HeldCertificate::end));
    expiry(
        registry,
        "crl",
        () ->
            monitored.realms().stream()
                .flatMap(realm -> realm.revocationSources(monitored.clock().instant()).stream())
                .flatMap(source -> Stream.ofNullable(source.nextUpdate())));
  }

  private static void count(
      MeterRegistry registry,
      String name,
      String description,
      DoubleSupplier count,
      String... tags) {
    // A registry holds the object weakly and the function strongly, so the function holds the
    // object.
    FunctionCounter.builder("certrealm." + name, count, same -> count.getAsDouble())
        .description(description)
        .tags(tags)
        .register(registry);
  }

  private void expiry(MeterRegistry registry, String kind, Supplier<Stream<Instant>> ends) {
    Supplier<Number> seconds =
        () ->
            ends.get()
                .min(Comparator.naturalOrder())
                .map(
                    end ->
                        (double)
                            (end.getEpochSecond() - monitored.clock().instant().getEpochSecond()))
                .orElse(Double.NaN);
    TimeGauge.builder("certrealm.expiry", seconds, TimeUnit.SECONDS)
        .description("The time until the first one ends")
        .tag("kind", kind)
        .register(registry);
  }

  /** Equal for one registry, so that an authenticator takes it only once. */
  private record ResultCounter(MeterRegistry registry) implements Consumer<AuthenticationResult> {
    @Override
    public void accept(AuthenticationResult result) {
      if (result instanceof Authenticated user) {
        counter(registry, user.realm(), NONE).increment();
      } else if (result instanceof Rejected rejected) {
        String realm =
            rejected.refusals().stream()
                .filter(refusal -> refusal.reason() == rejected.reason())
                .map(Refusal::realm)
                .findFirst()
                .orElse(NONE);
        counter(registry, realm, rejected.reason().name()).increment();
      }
    }

    static Counter counter(MeterRegistry registry, String realm, String reason) {
      return Counter.builder("certrealm.authentications")
          .description("Results of authentication")
          .tags(
              "realm", realm, "outcome", reason.equals(NONE) ? SUCCESS : FAILURE, "reason", reason)
          .register(registry);
    }
  }
}
