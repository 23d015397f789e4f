package dev.certrealm.x509;

import dev.certrealm.diagnostics.Internal;
import java.lang.ref.WeakReference;
import java.security.cert.X509Certificate;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;
import org.cryptacular.util.CertUtil;

/**
 * A path as an immutable list that holds the client's certificate as bytes. Decoded, it takes
 * several times the memory, and most results are never asked for it.
 */
@Internal
public final class CompactPath extends AbstractList<X509Certificate> implements RandomAccess {
  private final byte[] client;
  private final List<X509Certificate> issuers;
  private volatile WeakReference<X509Certificate> decoded;

  /** Takes a path that starts with the client's certificate. */
  public CompactPath(List<ParsedCertificate> path) {
    this.client = path.get(0).der();
    this.issuers = ParsedCertificate.unwrap(path.subList(1, path.size()));
    this.decoded = new WeakReference<>(path.get(0).certificate());
  }

  @Override
  public X509Certificate get(int index) {
    if (index != 0) {
      return issuers.get(index - 1);
    }
    X509Certificate certificate = decoded.get();
    if (certificate == null) {
      certificate = CertUtil.decodeCertificate(client);
      decoded = new WeakReference<>(certificate);
    }
    return certificate;
  }

  @Override
  public int size() {
    return 1 + issuers.size();
  }
}
