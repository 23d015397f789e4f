package dev.certrealm.delegation;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Presentation;
import dev.certrealm.Rejected;
import dev.certrealm.Voucher;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.Problems;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.trust.SentChain;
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
 * Lets a trusted caller, such as Kibana, vouch for a chain whose handshake it has seen. The chain
 * is validated in full, by the realms that allow delegation. Thread-safe.
 */
public final class Delegation {
  private final PkiAuthenticator authenticator;
  private final Set<String> allowedRoles;
  private final boolean issuesTokens;
  private final long timeoutMillis;
  private final TokenStore store;

  private Delegation(Builder builder) {
    this.authenticator = builder.authenticator;
    this.allowedRoles = builder.allowedRoles;
    this.issuesTokens = builder.issuesTokens;
    this.timeoutMillis = builder.timeout.toMillis();
    this.store = builder.store;
  }

  /** Starts delegation to the authenticator's realms. Its listeners see the results. */
  public static Builder builder(PkiAuthenticator authenticator) {
    return new Builder(Objects.requireNonNull(authenticator, "authenticator"));
  }

  /** Authenticates a chain that the delegator vouches for, with no token. */
  public AuthenticationResult authenticate(
      Delegator delegator, @Nullable List<X509Certificate> chain) {
    try {
      delegator.requireAnyOf(allowedRoles);
      return authenticator.publish(judge(sent(chain), delegator.voucher()));
    } catch (FaultException e) {
      return authenticator.reject(e.fault());
    }
  }

  /**
   * Authenticates a chain that the delegator vouches for, and issues a token for it. The token
   * lasts for the timeout, or until a certificate on the path expires.
   *
   * @throws TokenStoreException if the store is down or full
   */
  public TokenExchange issueToken(Delegator delegator, @Nullable List<X509Certificate> chain) {
    try {
      delegator.requireAnyOf(allowedRoles);
      if (!issuesTokens) {
        throw new FaultException(
            Reason.DELEGATION_DENIED, "tokens are off; set token.enabled to issue them");
      }
      SentChain sent = sent(chain);
      AuthenticationResult result = judge(sent, delegator.voucher());
      AccessToken token =
          result instanceof Authenticated user ? store(user, delegator, sent) : null;
      return new TokenExchange(authenticator.publish(result), token);
    } catch (FaultException e) {
      return new TokenExchange(authenticator.reject(e.fault()), null);
    }
  }

  /**
   * Authenticates a token's holder. The chain behind it is judged again, so a revocation, a removed
   * CA or a change of roles holds at once.
   *
   * @throws TokenStoreException if the store is down
   */
  public AuthenticationResult authenticateToken(@Nullable String token) {
    try {
      StoredToken stored = liveToken(token);
      AuthenticationResult result = judge(stored.chain(), stored.delegator());
      return authenticator.publish(
          result instanceof Authenticated user ? asHolder(user, stored) : result);
    } catch (FaultException e) {
      return authenticator.reject(e.fault());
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

  /** Returns the timeout, or throws a {@link ConfigurationException} if it is out of range. */
  @Internal
  public static Duration checkTimeout(Duration timeout) {
    Problems problems = new Problems();
    if (timeout.compareTo(Duration.ofSeconds(1)) < 0
        || timeout.compareTo(Duration.ofHours(1)) > 0) {
      problems.add("token.timeout", "it is out of range", "give from 1s to 1h");
    }
    problems.throwIfAny("the settings of delegation");
    return timeout;
  }

  /** Returns the rejection of a delegator who may not delegate. */
  @Internal
  public Optional<Rejected> deny(Delegator delegator) {
    try {
      delegator.requireAnyOf(allowedRoles);
      return Optional.empty();
    } catch (FaultException e) {
      return Optional.of(authenticator.reject(e.fault()));
    }
  }

  /** Tells whether a bearer token is ours to judge. With tokens off, other kinds are left alone. */
  @Internal
  public boolean claims(String token) {
    return issuesTokens || AccessToken.looksLikeOne(token);
  }

  /** Tells whether tokens are on. */
  @Internal
  public boolean issuesTokens() {
    return issuesTokens;
  }

  /** Returns the authenticator that judges the chains. */
  @Internal
  public PkiAuthenticator authenticator() {
    return authenticator;
  }

  private AuthenticationResult judge(SentChain chain, Voucher voucher) {
    return authenticator.decide(Presentation.vouched(chain, voucher));
  }

  private AccessToken store(Authenticated user, Delegator delegator, SentChain chain) {
    long now = now();
    long end = now + timeoutMillis;
    // Not validUntil(): revocation data is renewed, and is looked at again at each use.
    for (X509Certificate certificate : user.chain()) {
      end = Math.min(end, certificate.getNotAfter().toInstant().plusSeconds(1).toEpochMilli());
    }
    AccessToken token = new AccessToken(Duration.ofMillis(Math.max(0, end - now)));
    String hash = StoredToken.hashOf(token.value());
    store.add(
        new StoredToken(
            hash,
            user.principal(),
            user.realm(),
            delegator.voucher(),
            chain.sharing(List.of()),
            end),
        now);
    return token;
  }

  private StoredToken liveToken(@Nullable String token) throws FaultException {
    if (!issuesTokens) {
      throw new FaultException(
          Reason.INVALID_TOKEN, "a token was presented, but token.enabled is false");
    } else if (token == null || !AccessToken.looksLikeOne(token)) {
      throw invalid("is not one that certrealm issues");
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
    // Else ending a user's tokens would miss those whose chain has come to name someone else.
    if (!user.principal().equals(token.principal()) || !user.realm().equals(token.realm())) {
      throw invalid(
          "was issued to %s of the realm %s, whom its chain no longer names"
              .formatted(SafeText.quote(token.principal()), SafeText.quote(token.realm())));
    }
    return user.endingBy(
        Instant.ofEpochMilli(token.expiresAtMillis())
            .truncatedTo(ChronoUnit.SECONDS)
            .minusSeconds(1));
  }

  private static FaultException invalid(String fact) {
    return new FaultException(
        Reason.INVALID_TOKEN, "the token %s; have the delegator get a new one", fact);
  }

  private static SentChain sent(@Nullable List<X509Certificate> chain) throws FaultException {
    return SentChain.of(chain == null ? List.of() : chain);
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
      checkTimeout(timeout);
      return new Delegation(this);
    }
  }
}
