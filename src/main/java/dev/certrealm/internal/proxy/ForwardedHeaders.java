package dev.certrealm.internal.proxy;

import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.proxy.HeaderCodec.DamagedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The headers in which one proxy forwards a chain.
 *
 * @param hop for Envoy, which element to take, counted from 1 for the nearest
 */
public record ForwardedHeaders(
    ProxyFormat format, String header, @Nullable String chainHeader, int hop) {
  private static final int MOST_CHARACTERS = 256 * 1024;
  private static final String APACHE_UNSET = "(null)";
  private static final Pattern CADDY_UNSET =
      Pattern.compile("\\{http\\.request\\.tls\\.client\\.\\w+}");

  /** Returns the name of one of these headers if the request has any, whatever its value. */
  Optional<String> anyIn(Function<String, List<String>> headers) {
    if (!headers.apply(header).isEmpty()) {
      return Optional.of(header);
    }
    return chainValues(headers).isEmpty() ? Optional.empty() : Optional.ofNullable(chainHeader);
  }

  ClientRequest read(Function<String, List<String>> headers) throws FaultException {
    List<String> values = headers.apply(header);
    List<String> chainValues = chainValues(headers);
    if (lengthOf(values) + lengthOf(chainValues) > MOST_CHARACTERS) {
      throw new FaultException(
          Reason.LIMIT_EXCEEDED,
          "the forwarded header %s is over the limit of 256 KiB; have the client send a shorter"
              + " chain",
          lengthOf(values) >= lengthOf(chainValues) ? header : String.valueOf(chainHeader));
    }
    String reading = header;
    try {
      requireOnce(values);
      List<byte[]> chain =
          new ArrayList<>(values.isEmpty() ? List.of() : client(values.get(0).strip()));
      boolean hasClient = !chain.isEmpty();
      if (chainHeader != null) {
        reading = chainHeader;
        requireOnce(format == ProxyFormat.RFC9440 ? List.of() : headers.apply(chainHeader));
        for (String value : chainValues) {
          chain.addAll(issuers(value.strip()));
        }
      }
      if (chain.isEmpty()) {
        throw new FaultException(
            Reason.NO_CERTIFICATE,
            "the proxy forwarded no certificate in %s%s; check that it asks clients for one, and"
                + " sets that header",
            header,
            hop > 1 ? " for hop " + hop + " (proxy.envoy_hop)" : "");
      } else if (!hasClient) {
        throw new DamagedException("it comes without the client's certificate in " + header);
      }
      return ClientRequest.ofDer(chain);
    } catch (DamagedException e) {
      throw new FaultException(
          Reason.MALFORMED,
          "the forwarded header %s is not in the format %s: %s; check proxy.format, and that the"
              + " proxy replaces a header that the client sent",
          reading,
          format.name().toLowerCase(Locale.ROOT),
          String.valueOf(e.getMessage()));
    }
  }

  private List<byte[]> client(String value) throws DamagedException, FaultException {
    if (meansNone(value)) {
      return List.of();
    }
    List<byte[]> found = certificates(value);
    // Two copies of a header may have been joined, and the client may have forged the first.
    if (found.size() > 1 && !holdsChain(format)) {
      throw new DamagedException("it holds several certificates");
    } else if (found.isEmpty() && format != ProxyFormat.ENVOY) {
      // A request with no certificate may go on to a password log-in, so only the format's own
      // marker may mean "none".
      throw new DamagedException("it holds only white space");
    }
    return found;
  }

  private List<byte[]> issuers(String value) throws DamagedException, FaultException {
    return meansNone(value)
        ? List.of()
        : certificates(format == ProxyFormat.APACHE ? value.replace(APACHE_UNSET, "") : value);
  }

  private List<byte[]> certificates(String value) throws DamagedException, FaultException {
    return switch (format) {
      case NGINX, APACHE, AWS_ALB -> HeaderCodec.pem(value);
      case HAPROXY, CADDY -> HeaderCodec.splitDer(HeaderCodec.base64(value));
      // PEM starts with a hyphen, which base64 never holds.
      case AZURE ->
          HeaderCodec.percentDecoded(value).startsWith("-")
              ? HeaderCodec.pem(value)
              : HeaderCodec.splitDer(HeaderCodec.base64(value));
      case ENVOY -> EnvoyHeader.chainOf(value, hop);
      case TRAEFIK -> traefiksChain(value);
      case RFC9440 -> HeaderCodec.byteSequences(value);
    };
  }

  private static List<byte[]> traefiksChain(String value) throws DamagedException {
    List<byte[]> certificates = new ArrayList<>();
    // Traefik before 2.9.4 escapes the value.
    for (String item : HeaderCodec.percentDecoded(value).split(",", -1)) {
      if (!item.equals(item.stripLeading())) {
        // Servers join two copies of a header so, and the client may have forged the first.
        throw new DamagedException("a certificate in it starts with white space");
      }
      certificates.add(HeaderCodec.base64(item));
    }
    return certificates;
  }

  private boolean meansNone(String value) {
    return value.isEmpty()
        || switch (format) {
          case APACHE -> value.equals(APACHE_UNSET);
          case HAPROXY, RFC9440 -> value.equals("::");
          case CADDY -> CADDY_UNSET.matcher(value).matches();
          default -> false;
        };
  }

  /** Apache has a variable for each CA, so its headers may be numbered from 0. */
  private List<String> chainValues(Function<String, List<String>> headers) {
    if (chainHeader == null) {
      return List.of();
    }
    List<String> values = new ArrayList<>(headers.apply(chainHeader));
    for (int n = 0; format == ProxyFormat.APACHE && n < ClientRequest.MOST_CERTIFICATES; n++) {
      List<String> numbered = headers.apply(chainHeader + n);
      if (numbered.isEmpty()) {
        break;
      }
      // Join a repeated header as HTTP would, so that it is refused as malformed.
      values.add(String.join(",", numbered));
    }
    return values;
  }

  private static void requireOnce(List<String> values) throws DamagedException {
    if (values.size() > 1) {
      throw new DamagedException("it is repeated");
    }
  }

  private static long lengthOf(List<String> values) {
    long length = 0;
    for (String value : values) {
      length += value.length();
    }
    return length;
  }

  /**
   * Tells whether the format puts the intermediates in the same header as the client's certificate.
   */
  public static boolean holdsChain(ProxyFormat format) {
    return format == ProxyFormat.ENVOY
        || format == ProxyFormat.TRAEFIK
        || format == ProxyFormat.AWS_ALB;
  }

  /** Returns the product's own header, or the usual one where the operator chooses. */
  public static String defaultHeader(ProxyFormat format) {
    return switch (format) {
      case NGINX, APACHE, HAPROXY, CADDY -> "ssl-client-cert";
      case ENVOY -> "x-forwarded-client-cert";
      case TRAEFIK -> "X-Forwarded-Tls-Client-Cert";
      case AWS_ALB -> "X-Amzn-Mtls-Clientcert";
      case AZURE -> "X-ARR-ClientCert";
      case RFC9440 -> "Client-Cert";
    };
  }

  /** Returns the product's own header for the CAs, if it has one. */
  public static @Nullable String defaultChainHeader(ProxyFormat format) {
    return format == ProxyFormat.RFC9440 ? "Client-Cert-Chain" : null;
  }

  /** Returns the certificates in one value, of either header, apart from any request. */
  public static List<byte[]> decode(ProxyFormat format, String value, int hop)
      throws FaultException {
    try {
      return new ForwardedHeaders(format, defaultHeader(format), null, hop).certificates(value);
    } catch (DamagedException e) {
      throw new FaultException(Reason.MALFORMED, "%s", String.valueOf(e.getMessage()));
    }
  }
}
