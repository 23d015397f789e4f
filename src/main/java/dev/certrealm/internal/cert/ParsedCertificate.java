package dev.certrealm.internal.cert;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.cert.CertificateException;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** A certificate that is known to decode, with the parts that validation reads. Equal by bytes. */
public final class ParsedCertificate implements Comparable<ParsedCertificate> {
  // Comparing names normalises them, which takes quadratic time in the number of accents.
  private static final int MOST_NON_ASCII_BYTES = 4096;

  // A CA's clients share one object for its name, and so the form that it is compared in.
  private static final RecentlyDecoded<DistinguishedName> ISSUERS =
      new RecentlyDecoded<>(127, 256, DistinguishedName::of);

  private final X509Certificate certificate;
  private final byte[] encoded;
  private final int hash;
  private final DistinguishedName subject;
  private final DistinguishedName issuer;
  private final SubjectKey key;
  private final SignedData signed;
  private final Instant notBefore;
  private final Instant notAfter;
  private final Extensions extensions;

  // The last key that verified its signature. Threads may race, since any such key is correct.
  private volatile @Nullable SubjectKey knownSigner;

  private ParsedCertificate(X509Certificate certificate, byte[] encoded)
      throws CertificateException, IOException {
    this.certificate = certificate;
    this.encoded = encoded;
    this.hash = hashOf(encoded);
    CertificateFields fields = CertificateFields.of(encoded);
    this.subject = DistinguishedName.of(fields.subject());
    this.issuer = fields.issuer().decodeWith(ISSUERS);
    this.key = new SubjectKey(fields.keyInfo(), certificate.getPublicKey());

    this.signed =
        new SignedData(
            fields.signed()::writeTo,
            SignatureAlgorithm.of(fields.algorithm()),
            fields.signature().signature());
    this.notBefore = certificate.getNotBefore().toInstant();
    this.notAfter = certificate.getNotAfter().toInstant();
    this.extensions = Extensions.of(fields.extensions());
  }

  /** Decodes it again unless it is the JDK's, so that no other implementation's view counts. */
  public static ParsedCertificate of(X509Certificate given) throws FaultException {
    try {
      byte[] der = given.getEncoded();
      return JdkCertificates.isJdks(given) ? of(requireUsable(given, der), der) : of(der);
    } catch (CertificateException | RuntimeException e) {
      throw malformed("a certificate", e);
    }
  }

  /** Decodes exactly one certificate, and takes over the array. */
  public static ParsedCertificate of(byte[] der) throws FaultException {
    return of(decode(der), der);
  }

  /** Parses a certificate that {@link #decode} has already returned for these bytes. */
  public static ParsedCertificate of(X509Certificate decoded, byte[] der) throws FaultException {
    try {
      return new ParsedCertificate(decoded, der);
    } catch (CertificateException | IOException | RuntimeException | StackOverflowError e) {
      throw malformed(labelOf(decoded), e);
    }
  }

  /** Returns the JDK's view of exactly one certificate, whose names are safe to compare. */
  public static X509Certificate decode(byte[] der) throws FaultException {
    X509Certificate decoded;
    try {
      decoded = JdkCertificates.first(der);
    } catch (CertificateException e) {
      throw malformed("a certificate", new IOException(e.getMessage()));
    } catch (RuntimeException | StackOverflowError e) {
      throw malformed("a certificate", e);
    }
    try {
      // The JDK would also read PEM, and pass over what follows the first certificate.
      if (!Arrays.equals(decoded.getEncoded(), der)) {
        throw new CertificateParsingException("it is not exactly one certificate in DER");
      }
    } catch (CertificateException e) {
      throw malformed("a certificate", e);
    }
    return requireUsable(decoded, der);
  }

  /** Makes the checks of {@link #decode} on a certificate of the JDK's, given with its encoding. */
  public static X509Certificate requireUsable(X509Certificate certificate, byte[] der)
      throws FaultException {
    if (der.length > MOST_NON_ASCII_BYTES
        && (hasTooMuchNonAscii(certificate.getSubjectX500Principal())
            || hasTooMuchNonAscii(certificate.getIssuerX500Principal()))) {
      throw new FaultException(
          Reason.LIMIT_EXCEEDED,
          "the subject or issuer of %s is over the limit of 4 KiB of text that is not ASCII; have"
              + " it issued with a shorter name",
          labelOf(certificate));
    }
    return certificate;
  }

  private static boolean hasTooMuchNonAscii(X500Principal name) {
    byte[] der = name.getEncoded();
    return IntStream.range(0, der.length).filter(i -> der[i] < 0).count() > MOST_NON_ASCII_BYTES;
  }

  private static FaultException malformed(String label, Throwable cause) {
    String how =
        cause instanceof CertificateParsingException
            ? String.valueOf(cause.getMessage())
            : "it cannot be decoded (" + SafeText.quote(String.valueOf(cause.getMessage())) + ")";
    return new FaultException(
        Reason.MALFORMED, "%s is malformed: %s; have it issued again", label, how);
  }

  /** Returns the JDK's view of each certificate. */
  public static List<X509Certificate> unwrap(List<ParsedCertificate> certificates) {
    X509Certificate[] unwrapped = new X509Certificate[certificates.size()];
    Arrays.setAll(unwrapped, i -> certificates.get(i).certificate);
    return List.of(unwrapped);
  }

  public X509Certificate certificate() {
    return certificate;
  }

  /** Returns its own array of the DER, which must not be changed. */
  public byte[] der() {
    return encoded;
  }

  public DistinguishedName subject() {
    return subject;
  }

  public DistinguishedName issuer() {
    return issuer;
  }

  public SubjectKey key() {
    return key;
  }

  /** Returns the issuer's signature, and what it covers. */
  public SignedData signed() {
    return signed;
  }

  /** Tells whether its signature has been found to be by this key. */
  public boolean isKnownToBeSignedBy(SubjectKey signer) {
    return signer.equals(knownSigner);
  }

  public void noteSignedBy(SubjectKey signer) {
    knownSigner = signer;
  }

  public Extensions extensions() {
    return extensions;
  }

  /** Returns the first second in which it is valid. */
  public Instant notBefore() {
    return notBefore;
  }

  /** Returns the last second in which it is valid. */
  public Instant notAfter() {
    return notAfter;
  }

  /** Tells whether it is valid in the given whole second. */
  public boolean isValidAt(Instant second) {
    return !second.isBefore(notBefore()) && !second.isAfter(notAfter());
  }

  public boolean isSelfIssued() {
    return subject().equals(issuer());
  }

  /** Tells whether the other has the same subject and key, as a renewal or cross-signing does. */
  public boolean isSameEntityAs(ParsedCertificate other) {
    return subject.equals(other.subject) && key.publicKey().equals(other.key.publicKey());
  }

  /** Tells whether one of the others has the same subject and key. */
  public boolean isSameEntityAsAny(Collection<ParsedCertificate> others) {
    for (ParsedCertificate other : others) {
      if (isSameEntityAs(other)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Hashes a certificate by the last bytes of its signature. An attacker can make these collide,
   * but a hash map stays fast so long as its keys are comparable.
   */
  public static int hashOf(byte[] der) {
    return der.length < Integer.BYTES ? 0 : ByteBuffer.wrap(der).getInt(der.length - Integer.BYTES);
  }

  /** Returns its alternative names of one textual form. */
  public List<String> alternativeNames(GeneralName.TextForm form) {
    List<String> names = new ArrayList<>();
    for (GeneralName name : extensions.alternativeNames()) {
      if (name instanceof GeneralName.Text text && text.form() == form) {
        names.add(text.value());
      }
    }
    return List.copyOf(names);
  }

  /** Returns its otherNames of one type. */
  public List<Attribute> otherNames(String oid) {
    List<Attribute> names = new ArrayList<>();
    for (GeneralName name : extensions.alternativeNames()) {
      if (name instanceof GeneralName.Other other && other.attribute().oid().equals(oid)) {
        names.add(other.attribute());
      }
    }
    return names;
  }

  @Override
  public int compareTo(ParsedCertificate other) {
    return Arrays.compare(encoded, other.encoded);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ParsedCertificate that && Arrays.equals(encoded, that.encoded);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  /** Names the certificate for a message. */
  @Override
  public String toString() {
    return labelOf(certificate);
  }

  private static String labelOf(X509Certificate certificate) {
    String subject = certificate.getSubjectX500Principal().toString();
    return subject.isEmpty()
        ? "the certificate with serial number "
            + SafeText.quote(certificate.getSerialNumber().toString(16))
        : SafeText.quote(subject);
  }
}
