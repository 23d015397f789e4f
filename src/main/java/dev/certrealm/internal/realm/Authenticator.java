package dev.certrealm.internal.realm;

import dev.certrealm.AuditEvent.Arrival;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.Unexpected;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.KnownIssuers;
import dev.certrealm.internal.signature.Verifier;
import java.net.InetAddress;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a {@link PkiAuthenticator} does: it asks the realms in order. Thread-safe. */
public final class Authenticator {
  public static final Bridge<Function<PkiAuthenticator, Authenticator>> OF =
      new Bridge<>(PkiAuthenticator.class);

  private final List<Realm> realms;
  private final Clock clock;
  private final Verifier verifier;
  private final Listeners listeners;
  private final ExpiryWatch expiry;
  private final RefusalCache refusalCache;
  private final KnownIssuers issuers = new KnownIssuers();
  private final List<Object> revocationOwners = new ArrayList<>();

  public Authenticator(List<Realm> realms, Clock clock, Verifier verifier, Listeners listeners) {
    this.realms = List.copyOf(realms);
    this.refusalCache = new RefusalCache(realms);
    this.clock = clock;
    this.verifier = verifier;
    this.listeners = listeners;
    this.expiry =
        new ExpiryWatch(() -> this.realms.stream().flatMap(Realm::certificates), clock.millis());
    for (Realm realm : realms) {
      // The owner lives as long as this does, and is another for each realm.
      Object owner = new Object();
      revocationOwners.add(owner);
      realm.trust().get().startRevocation(owner, realm.trust()::get, verifier, clock);
    }
  }

  public static Authenticator of(PkiAuthenticator authenticator) {
    return OF.get().apply(authenticator);
  }

  /**
   * Answers for a handshake's chain. With nobody listening, the cached answer needs no {@link
   * Call}.
   */
  public AuthenticationResult authenticate(RequestSource source) {
    return listeners.isEmpty()
        ? decide(source)
        : begin(Arrival.HANDSHAKE, null).authenticate(source);
  }

  /** Starts an authentication; the peer is null where it is not known. */
  public Call begin(Arrival arrival, @Nullable InetAddress peer) {
    return new Call(this, listeners, arrival, peer);
  }

  /** Reads a request and answers it, whatever goes wrong. */
  AuthenticationResult decide(RequestSource source) {
    try {
      long millis = clock.millis();
      expiry.check(millis);
      return askRealms(new Attempt(source.read(), millis, issuers, verifier));
    } catch (FaultException e) {
      return rejection(e.fault());
    } catch (RuntimeException | StackOverflowError e) {
      return rejection(Unexpected.fault(e));
    }
  }

  private AuthenticationResult askRealms(Attempt attempt) throws FaultException {
    // Most calls come from a known user of the first realm, and need only this one look-up.
    Answer known = realms.get(0).answerForKnownUser(attempt);
    if (known instanceof Answer.Yes yes) {
      return yes.user();
    }
    Refusals refusals = refusalCache.recall(attempt);
    if (known instanceof Answer.No no) {
      refusals.add(0, no);
    }
    for (int i = refusals.nextRealm(); i >= 0; i = refusals.nextRealm()) {
      Realm realm = realms.get(i);
      Answer answer = i == 0 ? realm.answerForNewUser(attempt) : realm.answer(attempt);
      if (answer instanceof Answer.Yes yes) {
        refusalCache.keep(attempt, refusals, true);
        return yes.user();
      }
      refusals.add(i, (Answer.No) answer);
    }
    refusalCache.keep(attempt, refusals, false);
    return Rejections.by(realms, refusals.inOrder());
  }

  /** Forgets a realm's users, and the refusals of every realm. */
  public void clearCache(Realm realm) {
    realm.cache().clear();
    refusalCache.clear();
  }

  Rejected rejection(Fault fault) {
    return Rejections.byAll(realms.stream().map(Realm::name).toList(), fault);
  }

  public Listeners listeners() {
    return listeners;
  }

  public ExpiryWatch expiry() {
    return expiry;
  }

  public Monitored monitored() {
    return new Monitored(realms, List.of(), clock);
  }

  public List<Realm> realms() {
    return realms;
  }

  public Clock clock() {
    return clock;
  }

  /** Gives a request, or the fault that keeps it from the realms. */
  public interface RequestSource {
    ClientRequest read() throws FaultException;
  }
}
