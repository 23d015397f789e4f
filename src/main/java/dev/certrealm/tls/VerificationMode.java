package dev.certrealm.tls;

/** How much of a peer's certificate a handshake checks. */
public enum VerificationMode {
  /** It must be trusted, and a server's must also name the host that the client asked for. */
  FULL,
  /** It must be trusted, whichever host it names. */
  CERTIFICATE,
  /** Nothing: <strong>anyone can pose as the peer</strong>. */
  NONE
}
