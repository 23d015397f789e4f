package dev.certrealm.internal.cli;

import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.formats.PemText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.proxy.ForwardedHeaders;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a proxy's header as someone copies it from a log: with or without its name and quotes. */
final class HeaderValues {
  private static final Pattern NAME = Pattern.compile("(?m)^[A-Za-z][\\w-]*+:");
  private static final Pattern QUOTED = Pattern.compile("(?s)([\"'])(.*)\\1");
  private static final Pattern ENVOY_PAIR =
      Pattern.compile(
          "(?i)(?:^|[;,])(?:(?:Cert|Chain)=\\\\?\"?-----BEGIN%20|Hash=\\p{XDigit}{64})");
  // No header starts as DER, JKS or JCEKS does, or has PEM's first line on a line of its own.
  private static final Pattern CERTIFICATE_FILE =
      Pattern.compile(
          "\\A(?:0[\\x80-\\x84]|\\xfe\\xed\\xfe\\xed|\\xce{4})"
              + "|(?md)^[ \\t]*+-----BEGIN [A-Z0-9 ]++-----[ \\t\\r]*+$");

  private HeaderValues() {}

  /**
   * Returns the chain of one hop, or nothing if this is not Envoy's header. Ask this before reading
   * the bytes as PEM, which would take the farthest hop's certificate for the client's.
   */
  static Optional<List<X509Certificate>> ofEnvoy(byte[] bytes, int hop) throws InputException {
    String value = String.join(",", valuesIn(bytes));
    // A name in a certificate may hold any text, one of Envoy's pairs included.
    if (!ENVOY_PAIR.matcher(value).find()
        || CERTIFICATE_FILE.matcher(PemText.plain(bytes)).find()) {
      return Optional.empty();
    }
    List<X509Certificate> chain;
    try {
      chain = decode(ProxyFormat.ENVOY, value, hop);
    } catch (FaultException e) {
      throw new InputException(
          "it looks like Envoy's header, but " + e.getMessage(),
          "copy the whole value and nothing else");
    }
    if (chain.isEmpty()) {
      throw new InputException("it has no hop " + hop, "give a lower --envoy-hop");
    }
    return Optional.of(chain);
  }

  /** Returns the certificates of each header in turn, or nothing unless each has some. */
  static Optional<List<X509Certificate>> ofAnyProxy(byte[] bytes) {
    List<List<X509Certificate>> headers =
        valuesIn(bytes).stream().map(HeaderValues::inAnyFormat).toList();
    return headers.isEmpty() || headers.stream().anyMatch(List::isEmpty)
        ? Optional.empty()
        : Optional.of(headers.stream().flatMap(List::stream).toList());
  }

  private static List<X509Certificate> inAnyFormat(String value) {
    for (ProxyFormat format : EnumSet.complementOf(EnumSet.of(ProxyFormat.ENVOY))) {
      try {
        return decode(format, value, 1);
      } catch (FaultException inAnotherFormat) {
        // The next format may fit.
      }
    }
    return List.of();
  }

  private static List<X509Certificate> decode(ProxyFormat format, String value, int hop)
      throws FaultException {
    List<X509Certificate> chain = new ArrayList<>();
    for (byte[] der : ForwardedHeaders.decode(format, value, hop)) {
      chain.add(ParsedCertificate.decode(der));
    }
    return chain;
  }

  /** A header has no line ends, so any in a value are from a terminal that wrapped it. */
  private static List<String> valuesIn(byte[] bytes) {
    return NAME.splitAsStream(PemText.plain(bytes).strip())
        .map(value -> value.replaceAll("[\r\n]", "").strip())
        .map(HeaderValues::unquoted)
        .filter(value -> !value.isEmpty())
        .toList();
  }

  private static String unquoted(String value) {
    Matcher quoted = QUOTED.matcher(value);
    return quoted.matches() ? quoted.group(2) : value;
  }
}
