package dev.certrealm.support;

import java.security.Provider;
import java.security.ProviderException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Has no algorithm of its own, and throws when it is asked for a signature during an outage. */
public final class UnreliableProvider extends Provider {
  private static final long serialVersionUID = 1L;
  private transient Predicate<String> isDownFor;

  /** It is asked once for each signature, with the algorithm's name. */
  public UnreliableProvider(Predicate<String> isDownFor) {
    super("Unreliable", "1", "for tests");
    this.isDownFor = isDownFor;
  }

  public synchronized void recover() {
    isDownFor = algorithm -> false;
  }

  @Override
  public synchronized @Nullable Service getService(String type, String algorithm) {
    if (!type.equals("Signature") || !isDownFor.test(algorithm)) {
      return null;
    }
    return new Service(this, type, algorithm, "none", null, null) {
      @Override
      public Object newInstance(Object parameter) {
        throw new ProviderException("the token is not there");
      }
    };
  }
}
