package dev.certrealm.internal.cert;

import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * A path as an immutable list that holds only bytes, and decodes a certificate when it is asked
 * for. A refused path is kept so, since a stranger can make a CA that is sixty times larger
 * decoded.
 */
public final class EncodedPath extends AbstractList<X509Certificate> implements RandomAccess {
  private final byte[][] certificates;

  public EncodedPath(List<ParsedCertificate> path) {
    this.certificates = path.stream().map(ParsedCertificate::der).toArray(byte[][]::new);
  }

  @Override
  public X509Certificate get(int index) {
    try {
      return JdkCertificates.first(certificates[index]);
    } catch (CertificateException e) {
      throw new IllegalStateException("the same bytes decoded before", e);
    }
  }

  @Override
  public int size() {
    return certificates.length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EncodedPath that
        ? Arrays.deepEquals(certificates, that.certificates)
        : super.equals(other);
  }

  @Override
  public int hashCode() {
    return super.hashCode();
  }
}
