package dev.certrealm.http;

import dev.certrealm.Authenticated;
import dev.certrealm.Rejected;
import dev.certrealm.delegation.AccessToken;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.TokenExchange;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.Redacted;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.tokens.TokenRules;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routes that issue and end tokens. */
record TokenRoutes(
    Delegation delegation,
    Callers callers,
    Function<PkiRequest, Optional<Delegator>> delegatorHook) {
  private static final Logger LOG = LoggerFactory.getLogger(PkiHandler.class);
  private static final String CHAIN = "x509_certificate_chain";

  PkiResponse delegate(PkiRequest request) throws EarlyResponse {
    Delegator delegator = delegatorOf(request);
    requireAllowed(delegator, request);
    if (!TokenRules.of(delegation).issuesTokens()) {
      return PkiResponse.error(400, "feature_not_enabled_exception", "token.enabled is false");
    }
    List<X509Certificate> chain = chainIn(new JsonBody(request, List.of(CHAIN)));

    TokenExchange exchange = from(request).issueToken(delegator, chain);
    if (exchange.result() instanceof Rejected rejected) {
      Callers.log(request, rejected);
      return PkiResponse.unauthorized(rejected.reason());
    }
    AccessToken token = exchange.token().orElseThrow();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("access_token", token.value());
    json.put("type", "Bearer");
    json.put("expires_in", token.lifetime().toSeconds());
    json.put("authentication", UserJson.of((Authenticated) exchange.result(), "realm"));
    return PkiResponse.of(200, json);
  }

  PkiResponse end(PkiRequest request) throws EarlyResponse {
    // A token's holder may end that token, as a log-out. All else is for delegators.
    List<String> held = callers.tokensIn(request);
    Delegator caller = delegatorOf(request);
    if (held.isEmpty()) {
      requireAllowed(caller, request);
    }
    JsonBody body = new JsonBody(request, List.of("token", "username", "realm_name"));
    Optional<String> token = body.text("token");
    Optional<String> user = body.text("username");
    Optional<String> realm = body.text("realm_name");
    if (token.isPresent() == (user.isPresent() || realm.isPresent())) {
      throw EarlyResponse.invalid("give either token, or one or both of username and realm_name");
    } else if (!held.isEmpty() && token.filter(held::contains).isEmpty()) {
      requireAllowed(caller, request);
    }
    int ended;
    if (token.isPresent()) {
      ended = delegation.endToken(token.get()) ? 1 : 0;
    } else if (user.isPresent()) {
      ended = delegation.endTokensOf(user.get(), realm.orElse(null));
    } else {
      ended = delegation.endTokensOfRealm(realm.orElseThrow());
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("invalidated_tokens", ended);
    json.put("previously_invalidated_tokens", 0);
    json.put("error_count", 0);
    return PkiResponse.of(ended > 0 ? 200 : 404, json);
  }

  private Delegator delegatorOf(PkiRequest request) throws EarlyResponse {
    Optional<Delegator> other = Optional.empty();
    try {
      if (callers.tokensIn(request).isEmpty()) {
        other = Objects.requireNonNull(delegatorHook.apply(request), "it returned null");
      }
    } catch (RuntimeException e) {
      LOG.warn(
          "Rejected {}, since the application's hook for delegators failed",
          request,
          Redacted.copyOf(e));
      throw new EarlyResponse(PkiResponse.unauthorized(Reason.UNKNOWN_USER));
    }
    return other.isPresent() ? other.get() : Delegator.of(callers.require(request));
  }

  private void requireAllowed(Delegator delegator, PkiRequest request) throws EarlyResponse {
    Optional<Rejected> denial = TokenRules.of(from(request)).denial().apply(delegator);
    if (denial.isPresent()) {
      Callers.log(request, denial.get());
      throw new EarlyResponse(
          PkiResponse.error(403, "security_exception", denial.get().reason().name()));
    }
  }

  private static List<X509Certificate> chainIn(JsonBody body) throws EarlyResponse {
    List<String> entries = body.texts(CHAIN);
    if (entries.isEmpty()) {
      throw EarlyResponse.invalid(CHAIN + " is empty");
    } else if (entries.size() > ClientRequest.MOST_CERTIFICATES) {
      throw EarlyResponse.invalid(
          Reason.LIMIT_EXCEEDED + ": " + CHAIN + " is over the limit of 16 certificates");
    }
    List<X509Certificate> chain = new ArrayList<>();
    for (String entry : entries) {
      String place = "entry " + (chain.size() + 1) + " of " + CHAIN;
      X509Certificate certificate = decode(entry, place);
      if (!chain.isEmpty()
          && !DistinguishedName.isSame(
              chain.get(chain.size() - 1).getIssuerX500Principal(),
              certificate.getSubjectX500Principal())) {
        throw EarlyResponse.invalid(
            place
                + " is not the issuer of the one before it; send the chain in order, the client's"
                + " first");
      }
      chain.add(certificate);
    }
    return chain;
  }

  private static X509Certificate decode(String entry, String place) throws EarlyResponse {
    try {
      return ParsedCertificate.decode(Base64.getDecoder().decode(entry));
    } catch (IllegalArgumentException e) {
      throw EarlyResponse.unparsable(
          place + " is not base64; use the standard alphabet, with no line breaks");
    } catch (FaultException e) {
      throw EarlyResponse.unparsable(
          place + " is not a usable certificate in DER: " + e.fault().reason());
    }
  }

  private Delegation from(PkiRequest request) {
    return TokenRules.of(delegation).forPeer().apply(request.peerAddress().orElse(null));
  }
}
