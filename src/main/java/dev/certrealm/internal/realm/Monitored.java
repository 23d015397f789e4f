package dev.certrealm.internal.realm;

import dev.certrealm.PkiStatus;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.HeldCertificate;
import dev.certrealm.internal.path.RevocationCheck;
import dev.certrealm.internal.path.TlsLayer;
import java.time.Clock;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The realms and TLS contexts that a status, the meters and the operators' routes report on. */
public record Monitored(List<Realm> realms, List<TlsLayer> contexts, Clock clock) {
  public static final Bridge<Function<Monitored, PkiStatus>> STATUS = new Bridge<>(PkiStatus.class);

  public PkiStatus status() {
    return STATUS.get().apply(this);
  }

  public Stream<HeldCertificate> certificates() {
    return Stream.concat(
        realms.stream().flatMap(Realm::certificates),
        contexts.stream().flatMap(context -> context.certificates().stream()));
  }

  /** Returns each once, though realms may share a checker's. */
  public Stream<Reloadable<?>> reloadables() {
    return Stream.<Reloadable<?>>concat(
            realms.stream().flatMap(realm -> realm.reloadables().stream()),
            contexts.stream().map(TlsLayer::material))
        .distinct();
  }

  public Stream<RevocationCheck> revocationChecks() {
    return realms.stream()
        .flatMap(realm -> Stream.ofNullable(realm.trust().get().revocation()))
        .distinct();
  }
}
