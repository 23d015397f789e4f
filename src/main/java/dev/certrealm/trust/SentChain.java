package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.x509.ParsedCertificate;
import java.security.cert.Certificate;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bytes of what a client sent, within the limits and not yet decoded. Equal by all of them. */
@Internal
public final class SentChain implements Comparable<SentChain> {
  /** The most certificates that a client may present. */
  public static final int MOST_CERTIFICATES = 16;

  private static final int MOST_BYTES = 64 * 1024;

  private final byte[][] certificates;
  private final @Nullable Certificate client;

  /** {@code client} is the first certificate, where it came decoded. */
  private SentChain(byte[][] certificates, @Nullable Certificate client) {
    this.client = client;
    this.certificates = certificates;
  }

  /** Takes the encodings of certificates. */
  public static SentChain of(List<? extends @Nullable Certificate> sent) throws FaultException {
    byte[][] certificates = new byte[requireCount(sent.size())][];
    for (int i = 0; i < certificates.length; i++) {
      certificates[i] = requireSize(encodingOf(sent.get(i), i + 1), i + 1);
    }
    return new SentChain(certificates, sent.get(0));
  }

  /** Takes over arrays that should each hold one certificate. */
  public static SentChain ofDer(List<byte[]> sent) throws FaultException {
    byte[][] certificates = new byte[requireCount(sent.size())][];
    for (int i = 0; i < certificates.length; i++) {
      certificates[i] = requireSize(sent.get(i), i + 1);
    }
    return new SentChain(certificates, null);
  }

  /** Returns the number of certificates; there is at least one. */
  public int size() {
    return certificates.length;
  }

  /** Returns one certificate's own array, which must not be changed. */
  public byte[] der(int index) {
    return certificates[index];
  }

  /** Returns an equal chain to keep: bytes alone, and no copy of these certificates'. */
  public SentChain sharing(List<ParsedCertificate> known) {
    byte[][] shared = certificates.clone();
    for (int i = 0; i < shared.length; i++) {
      for (ParsedCertificate certificate : known) {
        shared[i] = Arrays.equals(shared[i], certificate.der()) ? certificate.der() : shared[i];
      }
    }
    return new SentChain(shared, null);
  }

  /** Only the JDK's own class is taken as it came, so that no other's view of the bytes counts. */
  X509Certificate decode(int index) throws FaultException {
    return index == 0 && client instanceof X509Certificate given && isJdks(given)
        ? ParsedCertificate.requireUsable(given, certificates[0])
        : ParsedCertificate.decode(certificates[index]);
  }

  private static boolean isJdks(X509Certificate certificate) {
    return certificate.getClass().getModule() == Object.class.getModule();
  }

  /** Returns how many bytes it holds of certificates other than these. */
  public int bytesBeside(List<ParsedCertificate> known) {
    int bytes = 0;
    for (byte[] der : certificates) {
      boolean isKnown = false;
      for (ParsedCertificate certificate : known) {
        isKnown |= Arrays.equals(der, certificate.der());
      }
      bytes += isKnown ? 0 : der.length;
    }
    return bytes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof SentChain that) || that.size() != size()) {
      return false;
    }
    for (int i = 0; i < certificates.length; i++) {
      if (!Arrays.equals(certificates[i], that.certificates[i])) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    int hash = 0;
    for (byte[] der : certificates) {
      hash = 31 * hash + ParsedCertificate.hashOf(der);
    }
    return hash;
  }

  @Override
  public int compareTo(SentChain other) {
    return Arrays.compare(certificates, other.certificates, Arrays::compare);
  }

  private static int requireCount(int count) throws FaultException {
    if (count == 0) {
      throw new FaultException(
          Reason.NO_CERTIFICATE,
          "the client presented no certificate; check that the server asks for one, and that the"
              + " client holds one from a CA that the server names");
    } else if (count > MOST_CERTIFICATES) {
      throw new FaultException(
          Reason.LIMIT_EXCEEDED,
          "the client presented %d certificates, over the limit of %d; have it send only its own"
              + " and the CAs above it",
          count,
          MOST_CERTIFICATES);
    }
    return count;
  }

  private static byte[] encodingOf(@Nullable Certificate certificate, int position)
      throws FaultException {
    if (!(certificate instanceof X509Certificate x509)) {
      throw new FaultException(
          Reason.MALFORMED,
          "entry %d of the chain is %s; pass X.509 certificates only",
          position,
          certificate == null ? "null" : "not an X.509 certificate");
    }
    try {
      byte[] der = x509.getEncoded();
      // The JDK's class gives a copy. Another might go on to change what the cache then holds.
      return isJdks(x509) ? der : der.clone();
    } catch (CertificateEncodingException | RuntimeException e) {
      throw new FaultException(
          Reason.MALFORMED, "entry %d of the chain has no DER encoding; send it again", position);
    }
  }

  private static byte[] requireSize(byte[] der, int position) throws FaultException {
    if (der.length > MOST_BYTES) {
      throw new FaultException(
          Reason.LIMIT_EXCEEDED,
          "certificate %d of the chain has %d bytes, over the limit of 64 KiB; have a smaller one"
              + " issued",
          position,
          der.length);
    }
    return der;
  }
}
