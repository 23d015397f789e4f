package dev.certrealm.delegation;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.proxy.AddressRange;
import dev.certrealm.internal.proxy.ForwardedHeaders;
import dev.certrealm.internal.proxy.ProxyCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A proxy that ends TLS in front of the service, and forwards each client's certificate in a
 * header. <strong>It must replace or remove that header on every request</strong>: a certificate is
 * public, and only the proxy has verified that the client holds its key. Immutable.
 */
public final class TrustedProxy {
  private static final Logger LOG = LoggerFactory.getLogger(TrustedProxy.class);

  static {
    ProxyCheck.OF.set(proxy -> proxy.check);
  }

  private final ProxyCheck check;

  private TrustedProxy(ProxyCheck check) {
    this.check = check;
  }

  /** Starts a proxy, which needs trusted addresses, trusted roles, or both. */
  public static Builder builder(ProxyFormat format) {
    return new Builder(Objects.requireNonNull(format, "format"));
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
      this.header = ForwardedHeaders.defaultHeader(format);
      this.chainHeader = ForwardedHeaders.defaultChainHeader(format);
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
          new ProxyCheck(
              new ForwardedHeaders(format, header, chainHeader, envoyHop),
              ranges,
              roles == null ? Set.of() : Set.copyOf(roles)));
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
