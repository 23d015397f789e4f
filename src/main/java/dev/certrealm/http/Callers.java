package dev.certrealm.http;

import dev.certrealm.AuditEvent.Arrival;
import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Rejected;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.proxy.ProxyCheck;
import dev.certrealm.internal.realm.Authenticator;
import dev.certrealm.internal.realm.Call;
import dev.certrealm.internal.tokens.TokenRules;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds a request's caller: by its token, else by the proxy's header, else by its connection. */
final class Callers {
  private static final Logger LOG = LoggerFactory.getLogger(PkiHandler.class);
  private static final String BEARER = "Bearer";

  private final Authenticator authenticator;
  private final Delegation delegation;
  private final @Nullable ProxyCheck proxy;

  Callers(Delegation delegation, @Nullable ProxyCheck proxy) {
    this.authenticator = Authenticator.of(TokenRules.of(delegation).authenticator());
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

  /** Returns the bearer tokens that certrealm must authenticate. */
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
    tokens.removeIf(TokenRules.of(delegation).isOurs().negate());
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
    InetAddress peer = request.peerAddress().orElse(null);
    if (tokens.size() > 1) {
      return authenticator
          .begin(Arrival.TOKEN, peer)
          .reject(
              Fault.of(Reason.INVALID_TOKEN, "the request has several bearer tokens; send one"));
    } else if (tokens.size() == 1) {
      return TokenRules.of(delegation).forPeer().apply(peer).authenticateToken(tokens.get(0));
    }
    Call call = authenticator.begin(Arrival.HANDSHAKE, peer);
    return proxy == null
        ? call.authenticate(request.connection())
        : proxy.authenticate(call, request::headers, request.connection());
  }
}
