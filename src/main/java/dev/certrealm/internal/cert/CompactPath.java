package dev.certrealm.internal.cert;

import dev.certrealm.internal.diagnostics.FaultException;
import java.lang.ref.WeakReference;
import java.security.cert.X509Certificate;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/**
 * A path as an immutable list that holds the client's certificate as bytes. Decoded, it takes
 * several times the memory, and most results are never asked for it.
 */
public final class CompactPath extends AbstractList<X509Certificate> implements RandomAccess {
  private final byte[] client;
  private final List<X509Certificate> issuers;
  private volatile WeakReference<ParsedCertificate> decoded;

  /** Takes a path that starts with the client's certificate. */
  public CompactPath(List<ParsedCertificate> path) {
    this.client = path.get(0).der();
    this.issuers = ParsedCertificate.unwrap(path.subList(1, path.size()));
    this.decoded = new WeakReference<>(path.get(0));
  }

  @Override
  public X509Certificate get(int index) {
    return index == 0 ? client().certificate() : issuers.get(index - 1);
  }

  /** Returns the client's certificate, decoding it again if need be. */
  public ParsedCertificate client() {
    ParsedCertificate certificate = decoded.get();
    if (certificate == null) {
      try {
        certificate = ParsedCertificate.of(client);
      } catch (FaultException e) {
        throw new IllegalStateException("the same bytes decoded before", e);
      }
      decoded = new WeakReference<>(certificate);
    }
    return certificate;
  }

  @Override
  public int size() {
    return 1 + issuers.size();
  }
}
