package dev.certrealm.x509;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import java.io.IOException;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.Certificate;
import org.cryptacular.util.CertUtil;
import org.jspecify.annotations.Nullable;

/** A certificate that is known to decode, with the parts that validation reads. Equal by bytes. */
@Internal
public final class ParsedCertificate implements Comparable<ParsedCertificate> {
  // The JDK compares names in Unicode normal form, which takes time by the square of their accents.
  private static final int MOST_NON_ASCII_BYTES = 4096;

  private final X509Certificate certificate;
  private final byte[] encoded;
  private final int hash;
  private final DistinguishedName subjectName;
  private final AlgorithmIdentifier signatureAlgorithm;
  private final Extensions extensions;

  private ParsedCertificate(X509Certificate certificate, byte[] encoded)
      throws CertificateException, IOException {
    this.certificate = certificate;
    this.encoded = encoded;
    this.hash = Arrays.hashCode(encoded);
    Certificate structure = Certificate.getInstance(encoded);
    if (structure.getSignature().getPadBits() != 0) {
      throw new CertificateParsingException("its signature is not a whole number of bytes");
    }
    this.subjectName = DistinguishedName.of(structure.getSubject());
    this.signatureAlgorithm = structure.getSignatureAlgorithm();
    this.extensions = Extensions.of(certificate);
  }

  /** Decodes a certificate from its bytes, so that no other implementation's view of it counts. */
  public static ParsedCertificate of(X509Certificate given) throws FaultException {
    try {
      return of(given.getEncoded());
    } catch (CertificateException | RuntimeException e) {
      throw malformed("a certificate", e);
    }
  }

  /** Decodes exactly one certificate, and takes over the array. */
  public static ParsedCertificate of(byte[] der) throws FaultException {
    return of(decode(der), der);
  }

  /** Reads the rest of what {@link #decode} has made of these bytes. */
  public static ParsedCertificate of(X509Certificate decoded, byte[] der) throws FaultException {
    try {
      return new ParsedCertificate(decoded, der);
    } catch (CertificateException | IOException | RuntimeException | StackOverflowError e) {
      throw malformed(labelOf(decoded), e);
    }
  }

  /** Returns the JDK's view of exactly one certificate, whose names are safe to compare. */
  public static X509Certificate decode(byte[] der) throws FaultException {
    X509Certificate certificate;
    try {
      certificate = CertUtil.decodeCertificate(der);
      // The JDK would also read PEM, and pass over what follows the first certificate.
      if (!Arrays.equals(certificate.getEncoded(), der)) {
        throw new CertificateParsingException("it is not exactly one certificate in DER");
      }
    } catch (CertificateException | RuntimeException | StackOverflowError e) {
      throw malformed("a certificate", e);
    }
    if (der.length > MOST_NON_ASCII_BYTES
        && (isTooDear(certificate.getSubjectX500Principal())
            || isTooDear(certificate.getIssuerX500Principal()))) {
      throw new FaultException(
          Reason.LIMIT_EXCEEDED,
          "the subject or issuer of %s is over the limit of 4 KiB of text that is not ASCII; have"
              + " it issued with a shorter name",
          labelOf(certificate));
    }
    return certificate;
  }

  private static boolean isTooDear(X500Principal name) {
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
    return certificates.stream().map(ParsedCertificate::certificate).toList();
  }

  /** Returns the JDK's view. */
  public X509Certificate certificate() {
    return certificate;
  }

  /** Returns a copy of the DER. */
  public byte[] encoded() {
    return encoded.clone();
  }

  /** Returns its own array of the DER, which must not be changed. */
  public byte[] der() {
    return encoded;
  }

  /** Returns the subject, for chaining and printing. */
  public X500Principal subject() {
    return certificate.getSubjectX500Principal();
  }

  /** Returns the subject, for reading its attributes. */
  public DistinguishedName subjectName() {
    return subjectName;
  }

  /** Returns the issuer's name. */
  public X500Principal issuer() {
    return certificate.getIssuerX500Principal();
  }

  /** Returns the subject's key. */
  public PublicKey publicKey() {
    return certificate.getPublicKey();
  }

  /** Returns the algorithm that the issuer signed with. */
  public AlgorithmIdentifier signatureAlgorithm() {
    return signatureAlgorithm;
  }

  /** Returns the decoded extensions. */
  public Extensions extensions() {
    return extensions;
  }

  /** Returns the first second in which it is valid. */
  public Instant notBefore() {
    return certificate.getNotBefore().toInstant();
  }

  /** Returns the last second in which it is valid. */
  public Instant notAfter() {
    return certificate.getNotAfter().toInstant();
  }

  /** Tells whether it is valid in the given whole second. */
  public boolean isValidAt(Instant second) {
    return !second.isBefore(notBefore()) && !second.isAfter(notAfter());
  }

  /** Tells whether its issuer has its own name. */
  public boolean isSelfIssued() {
    return subject().equals(issuer());
  }

  /** Tells whether the other has the same subject and key, as a renewal or cross-signing does. */
  public boolean isSameEntityAs(ParsedCertificate other) {
    return subject().equals(other.subject()) && publicKey().equals(other.publicKey());
  }

  /** Returns its alternative names of one textual kind, by {@code GeneralName} tag. */
  public List<String> alternativeNames(int tag) {
    return extensions.alternativeNames().stream()
        .filter(name -> name.getTagNo() == tag)
        .map(name -> ((ASN1String) name.getName()).getString())
        .toList();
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
