package dev.certrealm.internal.signature;

/**
 * The provider could not check the signature on revocation data. It ends the whole check or fetch,
 * since data that was passed over as forged might have revoked the client.
 */
public final class ProviderOutageException extends RuntimeException {
  /** How messages name an outage. */
  public static final String CAUSE = "the provider that checks signatures failed";

  private static final long serialVersionUID = 1L;

  ProviderOutageException() {
    super(CAUSE);
  }
}
