package dev.certrealm.tls;

/** Whether a server asks its clients for certificates. */
public enum ClientAuthentication {
  /** It does not ask. */
  NONE,
  /** It asks. A client may send none, but one that it sends must be trusted. */
  OPTIONAL,
  /** It refuses a client that sends no trusted certificate. */
  REQUIRED
}
