package dev.certrealm.testing;

import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.internal.cert.Sha256;
import dev.certrealm.internal.proxy.ForwardedHeaders;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.bouncycastle.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes a chain into request headers, as a proxy would. */
public final class ProxyHeaders {
  private ProxyHeaders() {}

  /**
   * Returns the headers under their default names; the map ignores letter case. The CAs are there
   * only for Envoy, Traefik, AWS and RFC 9440.
   *
   * @param chain the client's certificate first; if empty, the format's sign for "no certificate"
   */
  public static Map<String, String> of(ProxyFormat format, List<X509Certificate> chain) {
    return of(
        format,
        chain,
        ForwardedHeaders.defaultHeader(format),
        ForwardedHeaders.defaultChainHeader(format));
  }

  /**
   * Returns them under the names in {@code proxy.header} and {@code proxy.chain_header}. The second
   * gets the CAs, unless the format has those in the first.
   */
  public static Map<String, String> of(
      ProxyFormat format,
      List<X509Certificate> chain,
      String header,
      @Nullable String chainHeader) {
    List<byte[]> ders = chain.stream().map(ProxyHeaders::der).toList();
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    if (ders.isEmpty()) {
      String sign = signForNone(format);
      if (sign != null) {
        headers.put(header, sign);
      }
    } else if (ForwardedHeaders.holdsChain(format)) {
      headers.put(header, encode(format, ders));
    } else {
      headers.put(header, encode(format, ders.subList(0, 1)));
      if (chainHeader != null && ders.size() > 1) {
        headers.put(chainHeader, encode(format, ders.subList(1, ders.size())));
      }
    }
    return Collections.unmodifiableMap(headers);
  }

  private static @Nullable String signForNone(ProxyFormat format) {
    return switch (format) {
      case APACHE -> "(null)";
      case HAPROXY -> "";
      case CADDY -> "{http.request.tls.client.certificate_der_base64}";
      case NGINX, ENVOY, TRAEFIK, AWS_ALB, AZURE, RFC9440 -> null;
    };
  }

  private static String encode(ProxyFormat format, List<byte[]> ders) {
    return switch (format) {
      case NGINX -> escapedPem(ders);
      case APACHE -> pem(ders).replace('\n', ' ').strip();
      case HAPROXY, CADDY, AZURE -> base64(Arrays.concatenate(ders.toArray(byte[][]::new)));
      case ENVOY ->
          "Hash=%s;Cert=\"%s\";Chain=\"%s\""
              .formatted(Sha256.hex(ders.get(0)), escapedPem(ders.subList(0, 1)), escapedPem(ders));
      case TRAEFIK -> join(ders, ",", ProxyHeaders::base64);
      case AWS_ALB -> pemOnOneLine(ders);
      case RFC9440 -> join(ders, ", ", der -> ":" + base64(der) + ":");
    };
  }

  private static String escapedPem(List<byte[]> ders) {
    return pemOnOneLine(ders).replace("+", "%2B").replace("/", "%2F").replace("=", "%3D");
  }

  private static String pemOnOneLine(List<byte[]> ders) {
    return pem(ders).replace(" ", "%20").replace("\n", "%0A");
  }

  private static String pem(List<byte[]> ders) {
    Base64.Encoder lines = Base64.getMimeEncoder(64, new byte[] {'\n'});
    return join(
        ders,
        "",
        der ->
            "-----BEGIN CERTIFICATE-----\n"
                + lines.encodeToString(der)
                + "\n-----END CERTIFICATE-----\n");
  }

  private static String join(List<byte[]> ders, String separator, Function<byte[], String> each) {
    return ders.stream().map(each).collect(Collectors.joining(separator));
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  private static byte[] der(X509Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (CertificateEncodingException e) {
      throw new IllegalArgumentException("a certificate of the chain has no DER encoding", e);
    }
  }
}
