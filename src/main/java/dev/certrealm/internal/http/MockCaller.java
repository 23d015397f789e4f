package dev.certrealm.internal.http;

import dev.certrealm.Authenticated;
import java.security.cert.X509Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who the test kit says that a mock request is from. A client cannot put an object of this class
 * into an attribute, and the filters look for it only on Spring's mock requests.
 *
 * @param chain what the connection presents to the realms
 * @param user if not null, the caller, and no realm is asked
 */
public record MockCaller(List<X509Certificate> chain, @Nullable Authenticated user) {
  /** The name of the attribute that holds it. */
  public static final String ATTRIBUTE = MockCaller.class.getName();

  /** The address is no proxy's, so that the same test serves an application behind one. */
  public Peer peer() {
    return new Peer(Peer.addressOf("0.0.0.0"), chain, null);
  }
}
