package dev.certrealm.internal.proxy;

import dev.certrealm.AuditEvent.Arrival;
import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Rejected;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.DelegatedBy;
import dev.certrealm.internal.realm.Authenticator.RequestSource;
import dev.certrealm.internal.realm.Call;
import dev.certrealm.internal.realm.Login;
import java.net.InetAddress;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link TrustedProxy}: accepts forwarded certificates from the proxy and from no other
 * peer.
 */
public record ProxyCheck(
    ForwardedHeaders forwarded, List<AddressRange> addresses, Set<String> roles) {
  public static final Bridge<Function<TrustedProxy, ProxyCheck>> OF =
      new Bridge<>(TrustedProxy.class);

  private static final String ADDRESS_REALM = "_proxy";

  /**
   * Authenticates a request's caller: the forwarded client if the peer is this proxy, else the
   * peer.
   *
   * @param connection the connection's own certificate
   */
  public AuthenticationResult authenticate(
      Call call, Function<String, List<String>> headers, RequestSource connection) {
    InetAddress peer = call.peer();
    try {
      if (!addresses.isEmpty() && !isAtTrustedAddress(peer)) {
        String why =
            "its address "
                + Objects.requireNonNull(peer).getHostAddress()
                + " is not in proxy.trusted_addresses";
        requireNoHeader(headers, why);
        return call.publish(requireNoProxyRole(call.decide(connection), why));
      }
      DelegatedBy proxy;
      if (roles.isEmpty()) {
        proxy = new DelegatedBy(Objects.requireNonNull(peer).getHostAddress(), ADDRESS_REALM, true);
      } else {
        // Authenticate only once: a second result could differ, and log the proxy in as a caller.
        AuthenticationResult own = call.decide(connection);
        if (!(own instanceof Authenticated user)
            || Collections.disjoint(Login.of(user).ownRoles(), roles)) {
          requireNoHeader(headers, whyNotTheProxy(own));
          return call.publish(own);
        }
        proxy = new DelegatedBy(user.principal(), user.realm(), true);
      }
      call.presenting(Arrival.PROXY, null);
      ClientRequest request = forwarded.read(headers).passedOn(proxy);
      return call.authenticate(() -> request);
    } catch (FaultException e) {
      if (forwarded.anyIn(headers).isPresent()) {
        call.presenting(Arrival.PROXY, () -> forwarded.read(headers));
      }
      return call.reject(e.fault());
    }
  }

  /**
   * Refuses the proxy's certificate from an unlisted address. Otherwise clients with no certificate
   * would be logged in as the proxy.
   */
  private AuthenticationResult requireNoProxyRole(AuthenticationResult own, String why)
      throws FaultException {
    if (own instanceof Authenticated user
        && !Collections.disjoint(Login.of(user).ownRoles(), roles)) {
      throw new FaultException(
          Reason.UNTRUSTED_PROXY,
          "%s has one of proxy.trusted_roles, and so is no caller, but %s",
          SafeText.quote(user.principal()),
          why);
    }
    return own;
  }

  private boolean isAtTrustedAddress(@Nullable InetAddress peer) throws FaultException {
    if (peer == null) {
      // It may be the proxy, whose own certificate must never stand for the caller.
      throw new FaultException(
          Reason.UNTRUSTED_PROXY,
          "the connection's own address is not known, or may have been rewritten from a header, so"
              + " proxy.trusted_addresses cannot be checked; give the true peer, or use"
              + " proxy.trusted_roles alone");
    }
    for (AddressRange range : addresses) {
      if (range.contains(peer)) {
        return true;
      }
    }
    return false;
  }

  private void requireNoHeader(Function<String, List<String>> headers, String why)
      throws FaultException {
    Optional<String> sent = forwarded.anyIn(headers);
    if (sent.isPresent()) {
      throw new FaultException(
          Reason.UNTRUSTED_PROXY,
          "a forwarded certificate (%s) came from a peer that is not the proxy: %s",
          sent.get(),
          why);
    }
  }

  private String whyNotTheProxy(AuthenticationResult own) {
    return own instanceof Authenticated user
        ? SafeText.quote(user.principal())
            + " has none of proxy.trusted_roles "
            + new TreeSet<>(roles)
        : "proxy.trusted_roles needs its own certificate, and " + ((Rejected) own).message();
  }
}
