package dev.certrealm.x509;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.Provider;
import java.security.PublicKey;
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
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.GeneralName;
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
  private final DerValue subjectDer;
  private final DerValue issuerDer;
  private final Instant notBefore;
  private final Instant notAfter;
  private final Extensions extensions;
  // What has been worked out with it. Any thread may replace each, with something as true.
  private volatile X500Principal issuer;
  private volatile @Nullable PublicKey knownSigner;
  private volatile @Nullable ProvidersKey providersKey;

  private ParsedCertificate(X509Certificate certificate, byte[] encoded)
      throws CertificateException, IOException {
    this.certificate = certificate;
    this.encoded = encoded;
    this.hash = hashOf(encoded);
    CertificateFields fields = CertificateFields.of(encoded);
    this.subjectDer = fields.subject();
    this.issuerDer = fields.issuer();
    this.issuer = certificate.getIssuerX500Principal();
    this.subjectName = DistinguishedName.of(fields.subject());
    this.signatureAlgorithm = AlgorithmIdentifier.getInstance(fields.algorithm().encoded());
    this.notBefore = certificate.getNotBefore().toInstant();
    this.notAfter = certificate.getNotAfter().toInstant();
    this.extensions = Extensions.of(certificate, fields.extensions());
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
    X509Certificate decoded;
    try {
      decoded = CertUtil.decodeCertificate(der);
    } catch (RuntimeException | StackOverflowError e) {
      throw malformed("a certificate", e);
    }
    return requireUsable(decoded, der);
  }

  /** Makes the checks of {@link #decode} on what the JDK has decoded already. */
  public static X509Certificate requireUsable(X509Certificate certificate, byte[] der)
      throws FaultException {
    try {
      // The JDK would also read PEM, and pass over what follows the first certificate.
      if (!Arrays.equals(certificate.getEncoded(), der)) {
        throw new CertificateParsingException("it is not exactly one certificate in DER");
      }
    } catch (CertificateException e) {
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
    X509Certificate[] unwrapped = new X509Certificate[certificates.size()];
    Arrays.setAll(unwrapped, i -> certificates.get(i).certificate);
    return List.of(unwrapped);
  }

  /** Returns the JDK's view. */
  public X509Certificate certificate() {
    return certificate;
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
    return issuer;
  }

  /** Returns a copy of the DER of the issuer's name. */
  public byte[] issuerDer() {
    return issuerDer.encoded();
  }

  /**
   * Takes the CA's object for the issuer's name if the bytes agree: it has been normalised once.
   */
  public void shareIssuerNameWith(ParsedCertificate ca) {
    if (issuerDer.hasSameBytesAs(ca.subjectDer)) {
      issuer = ca.subject();
    }
  }

  /** Returns the subject's key. */
  public PublicKey publicKey() {
    return certificate.getPublicKey();
  }

  /** Returns the key in a provider's own form, in which it keeps its tables or its native copy. */
  public PublicKey publicKeyFor(Provider provider) {
    ProvidersKey known = providersKey;
    if (known == null || !known.isOf(provider)) {
      known = ProvidersKey.of(publicKey(), provider);
      providersKey = known;
    }
    return known.key();
  }

  /** Tells whether its signature has been found to be by this key. */
  public boolean isKnownToBeSignedBy(PublicKey key) {
    PublicKey signer = knownSigner;
    return signer != null && signer.equals(key);
  }

  /** Notes that its signature is by this key. */
  public void noteSignedBy(PublicKey key) {
    knownSigner = key;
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

  /** Tells whether its issuer has its own name. */
  public boolean isSelfIssued() {
    return subject().equals(issuer());
  }

  /** Tells whether the other has the same subject and key, as a renewal or cross-signing does. */
  public boolean isSameEntityAs(ParsedCertificate other) {
    return publicKey().equals(other.publicKey()) && subject().equals(other.subject());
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
   * Hashes a certificate by the end of its signature. Made-up collisions cost a hash map little, so
   * long as its keys are comparable.
   */
  public static int hashOf(byte[] der) {
    return der.length < Integer.BYTES ? 0 : ByteBuffer.wrap(der).getInt(der.length - Integer.BYTES);
  }

  /** Returns its alternative names of one textual kind, by {@code GeneralName} tag. */
  public List<String> alternativeNames(int tag) {
    List<String> names = new ArrayList<>();
    for (GeneralName name : extensions.alternativeNames()) {
      if (name.getTagNo() == tag) {
        names.add(((ASN1String) name.getName()).getString());
      }
    }
    return List.copyOf(names);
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
