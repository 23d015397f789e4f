package dev.certrealm.delegation;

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
  /** Azure's {@code X-ARR-ClientCert}: base64 DER, or percent-encoded PEM. */
  AZURE,
  /** RFC 9440's {@code Client-Cert} and {@code Client-Cert-Chain}. */
  RFC9440
}
