package dev.certrealm.diagnostics;

/** Why a client was refused. Unlike a refusal's message, the reason is safe to show the client. */
public enum Reason {
  /** The client presented no certificate. */
  NO_CERTIFICATE,
  /** A certificate, or one of its extensions, cannot be decoded. */
  MALFORMED,
  /** The chain is too large, or validating it would take too much work. */
  LIMIT_EXCEEDED,
  /** No path leads from the certificate to one that the realm trusts. */
  UNTRUSTED_ISSUER,
  /** A certificate was not signed by the issuer that it names. */
  BAD_SIGNATURE,
  /** A certificate on the path is past its last second. */
  EXPIRED,
  /** A certificate on the path has not reached its first second. */
  NOT_YET_VALID,
  /** An issuer on the path may not issue certificates. */
  NOT_A_CA,
  /** A CA on the path has more CAs below it than it allows. */
  PATH_TOO_LONG,
  /** A key usage or extended key usage on the path rules out this use. */
  KEY_USAGE,
  /** A name is outside what a CA above it may certify. */
  NAME_CONSTRAINT,
  /** The path does not carry a certificate policy that is required. */
  POLICY,
  /** A certificate has a critical extension that certrealm does not process. */
  CRITICAL_EXTENSION,
  /** A signature algorithm or a key is too weak, or is of an unknown kind. */
  WEAK_ALGORITHM,
  /** A certificate on the path is revoked. */
  REVOKED,
  /** Whether a certificate on the path is revoked could not be found out. */
  REVOCATION_UNKNOWN,
  /** The certificate is trusted, but holds no usable user name. */
  NO_PRINCIPAL,
  /** The certificate names a user, but the application's look-up gave none. */
  UNKNOWN_USER,
  /** The caller may not authenticate on behalf of another client. */
  DELEGATION_DENIED,
  /** The token is unknown or has ended. */
  INVALID_TOKEN,
  /** A forwarded certificate came from someone who is not a trusted proxy. */
  UNTRUSTED_PROXY
}
