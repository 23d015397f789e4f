package dev.certrealm;

import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.path.HeldCertificate;
import dev.certrealm.internal.path.SourceState;
import dev.certrealm.internal.realm.Monitored;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How the realms and TLS contexts stood at one moment. Immutable. Taking it reads no file and asks
 * no server.
 */
public final class PkiStatus {
  static {
    Monitored.STATUS.set(PkiStatus::new);
  }

  /** The overall verdict. */
  public enum Health {
    /** Nothing needs doing. */
    OK,
    /** Something is near its end, stale or failing, and may refuse some clients now or soon. */
    WARNING,
    /** A realm or a TLS context can admit nobody. */
    FAILING
  }

  private final List<Certificate> certificates;
  private final List<RevocationSource> revocationSources;
  private final List<FailedReload> failedReloads;
  private final List<String> causes;
  private final Health health;

  private PkiStatus(Monitored monitored) {
    Instant time = monitored.clock().instant();
    List<HeldCertificate> held = monitored.certificates().toList();
    certificates = held.stream().map(Certificate::new).toList();
    revocationSources =
        monitored.realms().stream()
            .flatMap(
                realm ->
                    realm.revocationSources(time).stream()
                        .map(state -> new RevocationSource(realm.name(), state, time)))
            .toList();
    failedReloads =
        monitored
            .reloadables()
            .map(unit -> new FailedReload(unit.name(), unit.problems()))
            .filter(unit -> !unit.problems.isEmpty())
            .toList();
    List<String> outages = Lockouts.in(monitored.realms(), held, time);
    causes =
        Stream.of(
                outages.stream(),
                held.stream().flatMap(each -> each.dateWarning(time).stream()),
                revocationSources.stream()
                    .filter(RevocationSource::isFailing)
                    .map(RevocationSource::toString),
                failedReloads.stream().map(FailedReload::toString))
            .flatMap(each -> each)
            .distinct()
            .toList();
    health = !outages.isEmpty() ? Health.FAILING : causes.isEmpty() ? Health.OK : Health.WARNING;
  }

  /** Returns the overall verdict. */
  public Health health() {
    return health;
  }

  /** Returns why the verdict is not {@code OK}, a line to a cause, the gravest first. */
  public List<String> causes() {
    return causes;
  }

  /**
   * Returns the certificates of each realm and TLS context, but for those of the JVM's own trust
   * store.
   */
  public List<Certificate> certificates() {
    return certificates;
  }

  /** Returns what each realm's {@code revocation.crls} lists, and each server that it has asked. */
  public List<RevocationSource> revocationSources() {
    return revocationSources;
  }

  /** Returns the units that keep their last good state, since their files have become unusable. */
  public List<FailedReload> failedReloads() {
    return failedReloads;
  }

  @Override
  public String toString() {
    return causes.isEmpty() ? health.name() : health + ": " + String.join("; ", causes);
  }

  /** A certificate that a realm or a TLS context holds. */
  public static final class Certificate {
    private final HeldCertificate held;

    private Certificate(HeldCertificate held) {
      this.held = held;
    }

    /** Returns whose it is, as in {@code realms.staff} or {@code ssl.http}. */
    public String owner() {
      return held.owner();
    }

    /** Returns the certificate. */
    public X509Certificate certificate() {
      return held.certificate();
    }

    /** Returns the file that it was read from, or nothing if it was given in code. */
    public Optional<Path> file() {
      return Optional.ofNullable(held.file());
    }

    /** Returns its last second. */
    public Instant expiry() {
      return held.end();
    }

    @Override
    public String toString() {
      return held + " ends at " + expiry();
    }
  }

  /** A CRL file, a CRL's address or an OCSP responder. */
  public static final class RevocationSource {
    private final String realm;
    private final SourceState state;
    private final Instant now;

    private RevocationSource(String realm, SourceState state, Instant now) {
      this.realm = realm;
      this.state = state;
      this.now = now;
    }

    /** Returns the name of the realm that uses it. */
    public String realm() {
      return realm;
    }

    /** Returns its path, or its address without the query. */
    public String name() {
      return state.name();
    }

    /**
     * Returns the time since a file's oldest CRL was issued, or since a server last gave fresh
     * data.
     */
    public Optional<Duration> age() {
      return Optional.ofNullable(state.updatedAt())
          .map(at -> at.isAfter(now) ? Duration.ZERO : Duration.between(at, now));
    }

    /** Returns when its first CRL goes stale, for what {@code revocation.crls} lists. */
    public Optional<Instant> nextUpdate() {
      return Optional.ofNullable(state.nextUpdate());
    }

    /** Returns what last went wrong. A server's stays after it has recovered. */
    public Optional<String> lastFault() {
      return Optional.ofNullable(state.lastFault());
    }

    /** Tells whether it is stale or failing now. */
    public boolean isFailing() {
      return state.problem() != null;
    }

    @Override
    public String toString() {
      return "realms."
          + realm
          + ": the revocation source "
          + name()
          + (isFailing() ? ": " + state.problem() : "");
    }
  }

  /** A realm's trust, roles or revocation files, or a TLS context, whose last reload failed. */
  public static final class FailedReload {
    private final String unit;
    private final List<Problem> problems;

    private FailedReload(String unit, List<Problem> problems) {
      this.unit = unit;
      this.problems = problems;
    }

    /** Returns its name, as in "the trust of realms.staff". */
    public String unit() {
      return unit;
    }

    /** Returns what is wrong with its files. */
    public List<Problem> problems() {
      return problems;
    }

    @Override
    public String toString() {
      return unit + " cannot be reloaded: " + problems.get(0).message();
    }
  }
}
