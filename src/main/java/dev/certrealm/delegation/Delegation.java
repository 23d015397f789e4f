package dev.certrealm.delegation;

import dev.certrealm.AuditEvent.Arrival;
import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.realm.Authenticator;
import dev.certrealm.internal.realm.Call;
import dev.certrealm.internal.realm.Login;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.internal.tokens.StoredToken;
import dev.certrealm.internal.tokens.TokenRules;
import dev.certrealm.internal.tokens.TokenStorage;
import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lets a delegator, such as Kibana, submit the chain of a client whose TLS handshake it has
 * performed. The chain is validated in full, by the realms that allow delegation. Thread-safe.
 */
public final class Delegation {
  static {
    TokenRules.OF.set(delegation -> delegation.rules);
  }

  private final Authenticator authenticator;
  private final TokenRules rules;
  private final Set<String> allowedRoles;
  private final boolean issuesTokens;
  private final long timeoutMillis;
  private final TokenStorage store;
  private final @Nullable InetAddress peer;

  private Delegation(Builder builder) {
    this.authenticator = Authenticator.of(builder.authenticator);
    this.allowedRoles = builder.allowedRoles;
    this.issuesTokens = builder.issuesTokens;
    this.timeoutMillis = builder.timeout.toMillis();
    this.store = builder.store.storage();
    this.peer = null;
    this.rules = rulesFor(builder.authenticator);
  }

  private Delegation(Delegation shared, @Nullable InetAddress peer) {
    this.authenticator = shared.authenticator;
    this.allowedRoles = shared.allowedRoles;
    this.issuesTokens = shared.issuesTokens;
    this.timeoutMillis = shared.timeoutMillis;
    this.store = shared.store;
    this.peer = peer;
    this.rules = rulesFor(shared.rules.authenticator());
  }

  private TokenRules rulesFor(PkiAuthenticator outer) {
    return new TokenRules(
        outer, issuesTokens, this::isOurs, this::deny, from -> new Delegation(this, from));
  }

  private Call callBy(Delegator delegator, @Nullable List<X509Certificate> chain) {
    return authenticator
        .begin(Arrival.DELEGATOR, peer)
        .presenting(Arrival.DELEGATOR, () -> requestOf(chain, delegator));
  }

  /** Starts delegation to the authenticator's realms. Its listeners see the results. */
  public static Builder builder(PkiAuthenticator authenticator) {
    return new Builder(Objects.requireNonNull(authenticator, "authenticator"));
  }

  /** Authenticates a chain that the delegator submits, with no token. */
  public AuthenticationResult authenticate(
      Delegator delegator, @Nullable List<X509Certificate> chain) {
    Call call = callBy(delegator, chain);
    try {
      delegator.requireAnyOf(allowedRoles);
      return call.authenticate(() -> requestOf(chain, delegator));
    } catch (FaultException e) {
      return call.reject(e.fault());
    }
  }

  /**
   * Authenticates a chain that the delegator submits, and issues a token for it. The token lasts
   * for the timeout, or until a certificate on the path expires.
   *
   * @throws TokenStoreException if the store is down or full
   */
  public TokenExchange issueToken(Delegator delegator, @Nullable List<X509Certificate> chain) {
    Call call = callBy(delegator, chain);
    try {
      delegator.requireAnyOf(allowedRoles);
      if (!issuesTokens) {
        throw new FaultException(
            Reason.DELEGATION_DENIED, "tokens are off; set token.enabled to issue them");
      }
      ClientRequest sent = requestOf(chain, delegator);
      AuthenticationResult result = call.decide(() -> sent);
      AccessToken token = result instanceof Authenticated user ? store(user, sent) : null;
      return new TokenExchange(call.publish(result), token);
    } catch (FaultException e) {
      return new TokenExchange(call.reject(e.fault()), null);
    }
  }

  /**
   * Authenticates a token's holder. The chain behind it is validated again, so a revocation, a
   * removed CA or a change of roles holds at once.
   *
   * @throws TokenStoreException if the store is down
   */
  public AuthenticationResult authenticateToken(@Nullable String token) {
    Call call = authenticator.begin(Arrival.TOKEN, peer);
    try {
      StoredToken stored = liveToken(token);
      AuthenticationResult result = call.decide(stored::request);
      return call.publish(result instanceof Authenticated user ? asHolder(user, stored) : result);
    } catch (FaultException e) {
      return call.reject(e.fault());
    }
  }

  /**
   * Ends a token, and returns whether it was live.
   *
   * @throws TokenStoreException if the store is down
   */
  public boolean endToken(String token) {
    return AccessToken.looksLikeOne(token) && store.remove(StoredToken.hashOf(token), now());
  }

  /**
   * Ends a user's tokens, and returns how many were live.
   *
   * @param realm null for the users of this name in every realm
   * @throws TokenStoreException if the store is down
   */
  public int endTokensOf(String principal, @Nullable String realm) {
    return store.removeAllOf(Objects.requireNonNull(principal, "principal"), realm, now());
  }

  /**
   * Ends the tokens of all of a realm's users, and returns how many were live.
   *
   * @throws TokenStoreException if the store is down
   */
  public int endTokensOfRealm(String realm) {
    return store.removeAllIn(Objects.requireNonNull(realm, "realm"), now());
  }

  private Optional<Rejected> deny(Delegator delegator) {
    try {
      delegator.requireAnyOf(allowedRoles);
      return Optional.empty();
    } catch (FaultException e) {
      return Optional.of(callBy(delegator, null).reject(e.fault()));
    }
  }

  /** Where no token can be issued, bearer tokens of other kinds are left to the application. */
  private boolean isOurs(String token) {
    return AccessToken.hasPrefix(token)
        || (issuesTokens && authenticator.realms().stream().anyMatch(Realm::allowsDelegation));
  }

  private AccessToken store(Authenticated user, ClientRequest request) {
    long now = now();
    long end = now + timeoutMillis;
    // validUntil() would end the token when the revocation data expires, but that data is renewed
    // and is checked again at each use.
    for (X509Certificate certificate : user.chain()) {
      end = Math.min(end, certificate.getNotAfter().toInstant().plusSeconds(1).toEpochMilli());
    }
    AccessToken token = new AccessToken(Duration.ofMillis(Math.max(0, end - now)));
    String hash = StoredToken.hashOf(token.value());
    store.add(
        new StoredToken(hash, user.principal(), user.realm(), request.sharing(List.of()), end),
        now);
    return token;
  }

  private StoredToken liveToken(@Nullable String token) throws FaultException {
    if (!issuesTokens) {
      throw new FaultException(
          Reason.INVALID_TOKEN, "a token was presented, but token.enabled is false");
    } else if (token == null || !AccessToken.looksLikeOne(token)) {
      throw new FaultException(
          Reason.INVALID_TOKEN,
          "the token is not one that certrealm issues; have the delegator get a new one or, if the"
              + " application has bearer tokens of its own, set token.enabled to false");
    }
    StoredToken stored =
        store
            .find(StoredToken.hashOf(token))
            .orElseThrow(() -> invalid("is unknown, was ended, or has expired"));
    if (now() >= stored.expiresAtMillis()) {
      throw invalid("expired at " + Instant.ofEpochMilli(stored.expiresAtMillis()));
    }
    return stored;
  }

  private static Authenticated asHolder(Authenticated user, StoredToken token)
      throws FaultException {
    // Tokens are ended by the user they were issued to, so one must never authenticate another.
    if (!user.principal().equals(token.principal()) || !user.realm().equals(token.realm())) {
      throw invalid(
          "was issued to %s of the realm %s, whom its chain no longer names"
              .formatted(SafeText.quote(token.principal()), SafeText.quote(token.realm())));
    }
    return Login.of(user)
        .endingBy(
            Instant.ofEpochMilli(token.expiresAtMillis())
                .truncatedTo(ChronoUnit.SECONDS)
                .minusSeconds(1))
        .toResult();
  }

  private static FaultException invalid(String fact) {
    return new FaultException(
        Reason.INVALID_TOKEN, "the token %s; have the delegator get a new one", fact);
  }

  private static ClientRequest requestOf(@Nullable List<X509Certificate> chain, Delegator delegator)
      throws FaultException {
    return ClientRequest.of(chain == null ? List.of() : chain).passedOn(delegator.identity());
  }

  private long now() {
    return authenticator.clock().millis();
  }

  /** Builds a {@link Delegation}. Not thread-safe. */
  public static final class Builder {
    private final PkiAuthenticator authenticator;
    private Set<String> allowedRoles = Set.of("delegate_pki", "kibana_system", "superuser");
    private boolean issuesTokens = true;
    private Duration timeout = Duration.ofMinutes(20);
    private TokenStore store = TokenStore.inMemory(100_000);

    private Builder(PkiAuthenticator authenticator) {
      this.authenticator = authenticator;
    }

    /**
     * Sets the roles of which a delegator needs one. The default is {@code delegate_pki}, {@code
     * kibana_system} and {@code superuser}; with none, nobody may delegate.
     */
    public Builder allowedRoles(String... roles) {
      this.allowedRoles = Set.copyOf(List.of(roles));
      return this;
    }

    /** Turns tokens on or off. The default is on. */
    public Builder tokensEnabled(boolean enabled) {
      this.issuesTokens = enabled;
      return this;
    }

    /** Sets how long a token lasts at most: from a second to an hour. The default is 20 minutes. */
    public Builder tokenTimeout(Duration lifetime) {
      this.timeout = Objects.requireNonNull(lifetime, "lifetime");
      return this;
    }

    /** Sets where tokens are kept. The default is in memory, with room for 100,000. */
    public Builder tokenStore(TokenStore tokens) {
      this.store = Objects.requireNonNull(tokens, "tokens");
      return this;
    }

    /**
     * Builds it.
     *
     * @throws ConfigurationException if the timeout is out of range
     */
    public Delegation build() {
      TokenRules.checkTimeout(timeout);
      return new Delegation(this);
    }
  }
}
