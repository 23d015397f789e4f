package dev.certrealm.internal.realm;

import dev.certrealm.Authenticated;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.cert.CompactPath;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.diagnostics.Unexpected;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.DelegatedBy;
import dev.certrealm.internal.path.HeldCertificate;
import dev.certrealm.internal.path.RevocationCheck;
import dev.certrealm.internal.path.SourceState;
import dev.certrealm.internal.path.Trust;
import dev.certrealm.internal.path.TrustBuilder;
import dev.certrealm.internal.path.Verdict;
import dev.certrealm.internal.path.Verdict.Refused;
import dev.certrealm.internal.path.Verdict.Stage;
import dev.certrealm.internal.path.Verdict.Trusted;
import dev.certrealm.internal.principal.GroupSource;
import dev.certrealm.internal.principal.Metadata;
import dev.certrealm.internal.principal.NameSource;
import dev.certrealm.internal.realm.Answer.No;
import dev.certrealm.internal.realm.Answer.Yes;
import dev.certrealm.internal.roles.ApplicationRoles;
import dev.certrealm.internal.roles.Grants;
import dev.certrealm.internal.roles.Roles;
import dev.certrealm.internal.roles.RolesBuilder;
import dev.certrealm.roles.CertificateUser;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link PkiRealm} does: it validates the chain, names the user and gives roles.
 * Thread-safe.
 */
public record Realm(
    String name,
    Reloadable<Trust> trust,
    NameSource names,
    GroupSource groups,
    Roles roles,
    boolean allowsDelegation,
    RealmCache cache) {
  public static final Bridge<Function<PkiRealm, Realm>> OF = new Bridge<>(PkiRealm.class);
  public static final Bridge<Function<PkiRealm.Builder, TrustBuilder>> TRUST_OF =
      new Bridge<>(PkiRealm.Builder.class);
  public static final Bridge<Function<PkiRealm.Builder, RolesBuilder>> ROLES_OF =
      new Bridge<>(PkiRealm.Builder.class);

  public static Realm of(PkiRealm realm) {
    return OF.get().apply(realm);
  }

  public Stream<HeldCertificate> certificates() {
    return trust.get().certificatesAndSigners().stream()
        .map(listed -> listed.heldBy("realms." + name));
  }

  public List<SourceState> revocationSources(Instant now) {
    RevocationCheck revocation = trust.get().revocation();
    return revocation == null ? List.of() : revocation.sources(now);
  }

  /** Returns what it has read from files. */
  public List<Reloadable<?>> reloadables() {
    return Stream.concat(Stream.of(trust, roles.table()), trust.get().revocationFiles().stream())
        .toList();
  }

  /** Throws only for a chain that does not decode, which no realm can take. */
  Answer answer(Attempt attempt) throws FaultException {
    Answer known = answerForKnownUser(attempt);
    return known != null ? known : answerForNewUser(attempt);
  }

  /** Answers without a look in the cache, and throws as {@link #answer} does. */
  Answer answerForNewUser(Attempt attempt) throws FaultException {
    Answer answer = validate(attempt);
    return answer instanceof Yes yes ? askApplication(yes) : answer;
  }

  /** Returns null unless the cache has the user. */
  @Nullable Answer answerForKnownUser(Attempt attempt) {
    Yes known = cache.get(attempt, version(attempt.request()));
    return known == null ? null : askApplication(known);
  }

  private Answer validate(Attempt attempt) throws FaultException {
    if (attempt.request().delegatedBy() != null && !allowsDelegation) {
      return new No(refuseDelegated(), cache.wholeTtl(attempt));
    }
    cache.countMiss();
    long version = version(attempt.request());
    try {
      Verdict verdict = trust.get().validate(attempt.chain(), attempt.second());
      if (verdict instanceof Refused refused) {
        // If no signatures lead to an anchor, the passing of time will not change that.
        boolean lasts =
            refused.stage().compareTo(Stage.SEARCH) <= 0 && isRepeatable(refused, attempt);
        return new No(refused, lasts ? cache.wholeTtl(attempt) : Lifetime.NONE);
      }
      Answer answer = identify((Trusted) verdict, attempt);
      if (answer instanceof Yes yes) {
        cache.put(attempt, version, (Trusted) verdict, yes);
      }
      return answer;
    } catch (RuntimeException | StackOverflowError e) {
      // The trouble may be this realm's alone, so the next one has its turn.
      return new No(new Refused(Stage.SEARCH, Unexpected.fault(e), List.of()), Lifetime.NONE);
    }
  }

  /** A limit, such as that of the thread's stack, may not be met again; nor may a failure. */
  private static boolean isRepeatable(Refused refused, Attempt attempt) throws FaultException {
    Reason reason = refused.fault().reason();
    return !refused.isFinal()
        && reason != Reason.LIMIT_EXCEEDED
        && reason != Reason.MALFORMED
        && !attempt.chain().hasProviderFailed();
  }

  /**
   * Takes the user name from a trusted chain, and gives the roles of the realm's files and rules.
   */
  private Answer identify(Trusted trusted, Attempt attempt) throws FaultException {
    ParsedCertificate client = trusted.path().get(0);
    String principal;
    try {
      principal = names.nameIn(client);
    } catch (FaultException e) {
      Refused refused = new Refused(Stage.NAMING, e.fault(), trusted.path());
      return new No(
          refused,
          isRepeatable(refused, attempt) ? cache.lifetimeOf(trusted, attempt) : Lifetime.NONE);
    }
    attempt.issuers().remember(trusted.path());
    DelegatedBy delegatedBy = attempt.request().delegatedBy();
    CompactPath path = new CompactPath(trusted.path());
    List<Map.Entry<String, String>> extra = new ArrayList<>();
    if (delegatedBy != null) {
      extra.addAll(delegatedBy.metadata());
    }
    if (trusted.doubt() != null) {
      extra.add(trusted.doubt().metadata());
    }
    CertificateUser user =
        Roles.NEW_USER
            .get()
            .make(
                principal,
                name,
                () -> path.get(0).getSubjectX500Principal(),
                groups.groupsIn(client),
                Metadata.of(path, List.copyOf(extra)));
    Grants granted = roles.table().get().grant(user, client.subject());
    return new Yes(
        Login.of(
                user,
                granted.own(),
                Login.union(granted.groupNames(), roles.anonymous()),
                Collections.unmodifiableList(path),
                trusted.validUntil(),
                delegatedBy)
            .toResult());
  }

  /** The application's look-ups and role mappers are asked at every call, never from the cache. */
  private Answer askApplication(Yes answer) {
    ApplicationRoles application = roles.application();
    if (application.isEmpty()) {
      return answer;
    }
    Authenticated user = answer.user();
    Login login = Login.of(user);
    try {
      Optional<ApplicationRoles.Found> found = application.ask(login.user());
      return found.isPresent()
          ? new Yes(login.plus(found.get()).toResult())
          : refuseUser(user, application.nobodyNamed(user.principal()), false);
    } catch (FaultException e) {
      // An outage must not hand the user to a later realm, where their roles may differ.
      return refuseUser(user, e.fault(), true);
    }
  }

  private static No refuseUser(Authenticated user, Fault fault, boolean isFinal) {
    return new No(new Refused(Stage.AUTHORIZATION, fault, user.chain(), isFinal), Lifetime.NONE);
  }

  private Refused refuseDelegated() {
    Fault fault =
        Fault.of(
            Reason.DELEGATION_DENIED,
            "the realm %s takes no chain that a proxy or a delegator passes on; set its"
                + " delegation.enabled if it should",
            SafeText.quote(name));
    return new Refused(Stage.ADMISSION, fault, List.of());
  }

  /**
   * Returns a number that changes whenever the trust, the revocation data or the roles do. It can
   * be the sum of their own versions, because none of those ever goes down.
   */
  private long version(ClientRequest request) {
    return versionOf(trust) + request.layerVersion() + roles.table().version();
  }

  static long versionOf(Reloadable<Trust> trust) {
    return trust.version() + trust.get().version();
  }
}
