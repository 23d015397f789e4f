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
import dev.certrealm.input.InputException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A proxy that ends TLS in front of the service, and forwards each client's certificate in a
 * header. <strong>It must replace or remove that header on every request</strong>: a certificate is
 * public, and only the proxy's word shows that the client holds its key. Immutable.
 */
public final class TrustedProxy {
  private static final Logger LOG = LoggerFactory.getLogger(TrustedProxy.class);
  private static final String ADDRESS_REALM = "_proxy";

  private final ForwardedHeaders forwarded;
  private final List<AddressRange> addresses;
  private final Set<String> roles;

  private TrustedProxy(
      ForwardedHeaders forwarded, List<AddressRange> addresses, Set<String> roles) {
    this.forwarded = forwarded;
    this.addresses = addresses;
    this.roles = roles;
  }

  /** Starts a proxy, which needs trusted addresses, trusted roles, or both. */
  public static Builder builder(ProxyFormat format) {
    return new Builder(Objects.requireNonNull(format, "format"));
  }

  /** Returns the name of the header with the client's certificate. */
  @Internal
  public String header() {
    return forwarded.header();
  }

  /**
   * Authenticates a request's caller: the forwarded client if the peer is this proxy, else the
   * peer.
   *
   * @param peer the connection's own address, or null if that is not known
   * @param connection judges the connection's own certificate, and tells no listener
   */
  @Internal
  public AuthenticationResult authenticate(
      PkiAuthenticator authenticator,
      Function<String, List<String>> headers,
      @Nullable InetAddress peer,
      Supplier<AuthenticationResult> connection) {
    try {
      if (!addresses.isEmpty() && !isAtTrustedAddress(peer)) {
        String why =
            "its address "
                + Objects.requireNonNull(peer).getHostAddress()
                + " is not in proxy.trusted_addresses";
        requireNoHeader(headers, why);
        return authenticator.publish(unlessTheProxys(connection.get(), why));
      }
      Voucher proxy;
      if (roles.isEmpty()) {
        proxy = new Voucher(Objects.requireNonNull(peer).getHostAddress(), ADDRESS_REALM, true);
      } else {
        // Judged once: were it judged again below, the proxy could pass for a caller in between.
        AuthenticationResult own = connection.get();
        if (!(own instanceof Authenticated user) || Collections.disjoint(user.ownRoles(), roles)) {
          requireNoHeader(headers, whyNotTheProxy(own));
          return authenticator.publish(own);
        }
        proxy = new Voucher(user.principal(), user.realm(), true);
      }
      return authenticator.publish(
          authenticator.decide(Presentation.vouched(forwarded.read(headers), proxy)));
    } catch (FaultException e) {
      return authenticator.reject(e.fault());
    }
  }

  /** A proxy that has moved must not have its anonymous clients log in under its own name. */
  private AuthenticationResult unlessTheProxys(AuthenticationResult own, String why)
      throws FaultException {
    if (own instanceof Authenticated user && !Collections.disjoint(user.ownRoles(), roles)) {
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

  /** Builds a {@link TrustedProxy}. Not thread-safe. */
  public static final class Builder {
    private static final Pattern HEADER_NAME = Pattern.compile("[A-Za-z0-9!#$%&'*+.^_`|~-]+");

    private final ProxyFormat format;
    private String header;
    private @Nullable String chainHeader;
    private @Nullable List<String> addresses;
    private @Nullable List<String> roles;
    private int envoyHop = 1;

    private Builder(ProxyFormat format) {
      this.format = format;
      this.header = format.defaultHeader();
      this.chainHeader = format.defaultChainHeader();
    }

    /** Sets the header. The default is the product's own, or else {@code ssl-client-cert}. */
    public Builder header(String name) {
      this.header = Objects.requireNonNull(name, "name");
      return this;
    }

    /** Sets the header with the CAs that the client sent. Only RFC 9440 has one by default. */
    public Builder chainHeader(String name) {
      this.chainHeader = Objects.requireNonNull(name, "name");
      return this;
    }

    /** Requires the connection to come from one of these addresses or CIDR ranges. */
    public Builder trustedAddresses(String... ranges) {
      this.addresses = List.of(ranges);
      return this;
    }

    /** Requires the connection's own certificate to have one of these roles. */
    public Builder trustedRoles(String... names) {
      this.roles = List.of(names);
      return this;
    }

    /**
     * Takes the client of a gateway further out: 2 for the one before the nearest Envoy. The
     * default is 1. Every hop up to that one must be trusted to add its own element.
     */
    public Builder envoyHop(int hop) {
      this.envoyHop = hop;
      return this;
    }

    /**
     * Builds it.
     *
     * @throws ConfigurationException with every problem found
     */
    public TrustedProxy build() {
      Problems problems = new Problems("proxy");
      checkHeaders(problems);
      if (addresses == null && roles == null) {
        problems.add(
            "format",
            "nothing says who the proxy is, so anyone could send its header",
            "set proxy.trusted_addresses or proxy.trusted_roles");
      }
      if (roles != null && roles.isEmpty()) {
        problems.add("trusted_roles", "it is set but empty", "name a role, or remove it");
      }
      List<AddressRange> ranges = ranges(problems);
      problems.throwIfAny("the proxy's settings");
      if (roles == null && ranges.stream().anyMatch(AddressRange::isEverything)) {
        LOG.warn(
            "proxy.trusted_addresses holds every address: whoever can connect can log in as"
                + " anyone");
      }
      return new TrustedProxy(
          new ForwardedHeaders(format, header, chainHeader, envoyHop),
          ranges,
          roles == null ? Set.of() : Set.copyOf(roles));
    }

    private void checkHeaders(Problems problems) {
      if (!HEADER_NAME.matcher(header).matches()) {
        problems.add(
            "header", SafeText.quote(header) + " is not a header's name", "give the name alone");
      }
      if (chainHeader != null
          && (!HEADER_NAME.matcher(chainHeader).matches()
              || chainHeader.equalsIgnoreCase(header))) {
        problems.add(
            "chain_header",
            SafeText.quote(chainHeader) + " is not another header's name",
            "give the name alone");
      } else if (chainHeader != null && format == ProxyFormat.ENVOY) {
        problems.add("chain_header", "Envoy's one header holds the chain", "remove it");
      }
      if (envoyHop < 1 || (envoyHop > 1 && format != ProxyFormat.ENVOY)) {
        problems.add(
            "envoy_hop", "it counts from 1, and only for the format envoy", "change or remove it");
      }
    }

    private List<AddressRange> ranges(Problems problems) {
      if (addresses != null && addresses.isEmpty()) {
        problems.add("trusted_addresses", "it is set but empty", "give an address, or remove it");
      }
      List<AddressRange> ranges = new ArrayList<>();
      for (String text : Objects.requireNonNullElse(addresses, List.<String>of())) {
        try {
          ranges.add(AddressRange.parse(text));
        } catch (InputException e) {
          e.report(problems, "trusted_addresses");
        }
      }
      return List.copyOf(ranges);
    }
  }
}
