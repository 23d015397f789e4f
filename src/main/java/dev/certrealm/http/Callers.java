package dev.certrealm.http;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds a request's caller: by its token, else by the proxy's header, else by its connection. */
final class Callers {
  private static final Logger LOG = LoggerFactory.getLogger(PkiHandler.class);
  private static final String BEARER = "Bearer";

  private final PkiAuthenticator authenticator;
  private final Delegation delegation;
  private final @Nullable TrustedProxy proxy;

  Callers(Delegation delegation, @Nullable TrustedProxy proxy) {
    this.authenticator = delegation.authenticator();
    this.delegation = delegation;
    this.proxy = proxy;
  }

  AuthenticationResult authenticate(PkiRequest request) {
    AuthenticationResult result = find(request);
    if (result instanceof Rejected rejected) {
      log(request, rejected);
    }
    return result;
  }

  /** Returns the caller, or ends the request with a 401. */
  Authenticated require(PkiRequest request) throws EarlyResponse {
    AuthenticationResult result = authenticate(request);
    if (result instanceof Rejected rejected) {
      throw new EarlyResponse(PkiResponse.unauthorized(rejected.reason()));
    }
    return (Authenticated) result;
  }

  /** Returns the bearer tokens that are ours to judge. */
  List<String> tokensIn(PkiRequest request) {
    List<String> tokens = new ArrayList<>();
    for (String value : request.headers("Authorization")) {
      String credentials = value.strip();
      if (credentials.regionMatches(true, 0, BEARER, 0, BEARER.length())
          && (credentials.length() == BEARER.length()
              || credentials.charAt(BEARER.length()) <= ' ')) {
        tokens.add(credentials.substring(BEARER.length()).strip());
      }
    }
    tokens.removeIf(token -> !delegation.claims(token));
    return tokens;
  }

  /** The client gets only the reason, so this is where the operator finds the rest. */
  static void log(PkiRequest request, Rejected rejected) {
    if (rejected.reason() == Reason.NO_CERTIFICATE) {
      LOG.debug("Rejected {}: {}: {}", request, rejected.reason(), rejected.message());
    } else {
      LOG.info("Rejected {}: {}: {}", request, rejected.reason(), rejected.message());
    }
  }

  private AuthenticationResult find(PkiRequest request) {
    List<String> tokens = tokensIn(request);
    if (tokens.size() > 1) {
      return authenticator.reject(
          Fault.of(Reason.INVALID_TOKEN, "the request has several bearer tokens; send one"));
    } else if (tokens.size() == 1) {
      return delegation.authenticateToken(tokens.get(0));
    } else if (proxy != null) {
      return proxy.authenticate(
          authenticator,
          request::headers,
          request.peerAddress().orElse(null),
          () -> connection(request));
    }
    return authenticator.publish(connection(request));
  }

  private AuthenticationResult connection(PkiRequest request) {
    try {
      return authenticator.decide(request.connection());
    } catch (FaultException e) {
      return authenticator.refusal(e.fault());
    }
  }
}
