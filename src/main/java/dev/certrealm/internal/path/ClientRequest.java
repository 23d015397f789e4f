package dev.certrealm.internal.path;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.JdkCertificates;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import java.security.cert.Certificate;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * The certificates that a client sent, as bytes within the limits, and the way that they arrived.
 * An answer depends on nothing else but the settings and the time, so this is the cache's key.
 */
public final class ClientRequest implements Comparable<ClientRequest> {
  /** The most certificates that a client may present. */
  public static final int MOST_CERTIFICATES = 16;

  private static final int MOST_BYTES = 64 * 1024;

  private final byte[][] certificates;
  // The first certificate, where it came decoded.
  private final @Nullable Certificate client;
  private final boolean isFromHandshake;
  private final @Nullable TlsLayer acceptedBy;
  private final @Nullable DelegatedBy delegatedBy;

  private ClientRequest(
      byte[][] certificates,
      @Nullable Certificate client,
      boolean isFromHandshake,
      @Nullable TlsLayer acceptedBy,
      @Nullable DelegatedBy delegatedBy) {
    this.certificates = certificates;
    this.client = client;
    this.isFromHandshake = isFromHandshake;
    this.acceptedBy = acceptedBy;
    this.delegatedBy = delegatedBy;
  }

  /** Takes the client's certificates from a connection that this process accepted. */
  public static ClientRequest of(@Nullable SSLSession session) throws FaultException {
    Certificate[] sent;
    try {
      sent = session == null ? null : session.getPeerCertificates();
    } catch (SSLPeerUnverifiedException anonymous) {
      sent = null;
    }
    return of(sent == null ? List.of() : Arrays.asList(sent)).fromHandshake(TlsLayer.of(session));
  }

  /** Takes the encodings of certificates. */
  public static ClientRequest of(List<? extends @Nullable Certificate> sent) throws FaultException {
    byte[][] certificates = new byte[requireCount(sent.size())][];
    for (int i = 0; i < certificates.length; i++) {
      certificates[i] = requireSize(encodingOf(sent.get(i), i + 1), i + 1);
    }
    return new ClientRequest(certificates, sent.get(0), false, null, null);
  }

  /** Takes over arrays that should each hold one certificate. */
  public static ClientRequest ofDer(List<byte[]> sent) throws FaultException {
    byte[][] certificates = new byte[requireCount(sent.size())][];
    for (int i = 0; i < certificates.length; i++) {
      certificates[i] = requireSize(sent.get(i), i + 1);
    }
    return new ClientRequest(certificates, null, false, null, null);
  }

  /**
   * Marks it as accepted by a handshake in this process; {@code layer} is null if the TLS context
   * is not one of ours.
   */
  public ClientRequest fromHandshake(@Nullable TlsLayer layer) {
    return new ClientRequest(certificates, client, true, layer, null);
  }

  /** Returns it as a chain whose handshake someone else has seen. */
  public ClientRequest passedOn(DelegatedBy by) {
    return new ClientRequest(certificates, client, false, null, by);
  }

  boolean isFromHandshake() {
    return isFromHandshake;
  }

  /** Returns the version of the keys and trust of the context that accepted it, if one did. */
  public long layerVersion() {
    return acceptedBy == null ? 0 : acceptedBy.material().version();
  }

  @Nullable TlsLayer acceptedBy() {
    return acceptedBy;
  }

  public @Nullable DelegatedBy delegatedBy() {
    return delegatedBy;
  }

  /** Returns the number of certificates; there is at least one. */
  public int size() {
    return certificates.length;
  }

  /** Returns one certificate's own array, which must not be changed. */
  public byte[] der(int index) {
    return certificates[index];
  }

  /**
   * Returns an equal request for use as a cache key. To save memory it drops the decoded
   * certificate, and shares the arrays of the known ones.
   */
  public ClientRequest sharing(List<ParsedCertificate> known) {
    byte[][] shared = certificates.clone();
    for (int i = 0; i < shared.length; i++) {
      for (ParsedCertificate certificate : known) {
        shared[i] = Arrays.equals(shared[i], certificate.der()) ? certificate.der() : shared[i];
      }
    }
    return new ClientRequest(shared, null, isFromHandshake, acceptedBy, delegatedBy);
  }

  /**
   * Decodes one certificate. An already decoded one is reused only if it is the JDK's own class,
   * since another implementation might read the same bytes differently.
   */
  public X509Certificate decode(int index) throws FaultException {
    return index == 0 && client instanceof X509Certificate given && JdkCertificates.isJdks(given)
        ? ParsedCertificate.requireUsable(given, certificates[0])
        : ParsedCertificate.decode(certificates[index]);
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
    if (!(other instanceof ClientRequest that)
        || that.size() != size()
        || isFromHandshake != that.isFromHandshake
        || !Objects.equals(acceptedBy, that.acceptedBy)
        || !Objects.equals(delegatedBy, that.delegatedBy)) {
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
    int hash = Objects.hashCode(delegatedBy);
    for (byte[] der : certificates) {
      hash = 31 * hash + ParsedCertificate.hashOf(der);
    }
    return hash;
  }

  /** The order keeps a hash map fast when someone makes hashes collide. */
  @Override
  public int compareTo(ClientRequest other) {
    int order = Arrays.compare(certificates, other.certificates, Arrays::compare);
    return order != 0
        ? order
        : String.valueOf(delegatedBy).compareTo(String.valueOf(other.delegatedBy));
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
      return JdkCertificates.isJdks(x509) ? der : der.clone();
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
