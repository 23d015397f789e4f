package dev.certrealm.delegation;

import dev.certrealm.diagnostics.Internal;
import org.jspecify.annotations.Nullable;

/** How a proxy writes a client's certificate into a header. */
public enum ProxyFormat {
  /** nginx's {@code $ssl_client_escaped_cert}, and ingress-nginx: percent-encoded PEM. */
  NGINX,
  /** Apache httpd's {@code SSL_CLIENT_CERT}: PEM on one line, or percent-encoded. */
  APACHE,
  /** HAProxy's {@code ssl_c_der,base64}. */
  HAPROXY,
  /** Caddy's {@code certificate_der_base64}. */
  CADDY,
  /** Envoy's and Istio's {@code x-forwarded-client-cert}. */
  ENVOY,
  /** Traefik's {@code X-Forwarded-Tls-Client-Cert}. */
  TRAEFIK,
  /** AWS Application Load Balancer's {@code X-Amzn-Mtls-Clientcert}. */
  AWS_ALB,
  /** Azure App Service's {@code X-ARR-ClientCert}. */
  AZURE,
  /** RFC 9440's {@code Client-Cert} and {@code Client-Cert-Chain}. */
  RFC9440;

  /** Returns the product's own header, or the usual one where the operator chooses. */
  @Internal
  public String defaultHeader() {
    return switch (this) {
      case NGINX, APACHE, HAPROXY, CADDY -> "ssl-client-cert";
      case ENVOY -> "x-forwarded-client-cert";
      case TRAEFIK -> "X-Forwarded-Tls-Client-Cert";
      case AWS_ALB -> "X-Amzn-Mtls-Clientcert";
      case AZURE -> "X-ARR-ClientCert";
      case RFC9440 -> "Client-Cert";
    };
  }

  /** Returns the product's own header for the CAs, if it has one. */
  @Internal
  public @Nullable String defaultChainHeader() {
    return this == RFC9440 ? "Client-Cert-Chain" : null;
  }
}
