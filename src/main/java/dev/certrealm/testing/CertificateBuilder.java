package dev.certrealm.testing;

import static dev.certrealm.internal.cert.GeneralName.Other.UPN;

import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.cert.KeyPurposes;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x509.AccessDescription;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.OtherName;
import org.bouncycastle.asn1.x509.PolicyInformation;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v1CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.jspecify.annotations.Nullable;

/**
 * Describes a certificate to issue. By default it has a new P-256 key, and is valid from an hour
 * ago for a year; a CA's, for twenty years either side of now. Not thread-safe.
 *
 * @param <T> what {@link #issue()} returns: a {@link TestCertificate} or a {@link TestCa}
 */
public final class CertificateBuilder<T> {
  private static final Duration DAY = Duration.ofDays(1);
  private static final Duration YEAR = Duration.ofDays(365);
  private static final Duration CA_REACH = YEAR.multipliedBy(20);

  private final @Nullable TestCa issuer;
  private final Instant now;
  private final BiFunction<List<X509Certificate>, KeyPair, T> wrap;
  private final ExtensionSet extensions = new ExtensionSet();
  private final List<DistributionPoint> crlPoints = new ArrayList<>();
  private final List<AccessDescription> responders = new ArrayList<>();
  private X500Principal subject;
  private Instant notBefore;
  private Instant notAfter;
  private Supplier<KeyPair> keys = KeyType.EC_P256::generate;
  private @Nullable BigInteger serialNumber;
  private @Nullable String signatureAlgorithm;
  private boolean version1;

  private CertificateBuilder(
      String subject,
      @Nullable TestCa issuer,
      Clock clock,
      BiFunction<List<X509Certificate>, KeyPair, T> wrap) {
    try {
      this.subject = new X500Principal(subject, AttributeTypes.oidsByName());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "'" + subject + "' is not a distinguished name; write it as CN=alice, O=Example", e);
    }
    this.issuer = issuer;
    this.now = clock.instant();
    this.wrap = wrap;
    this.notBefore = now.minus(Duration.ofHours(1));
    this.notAfter = now.plus(YEAR);
  }

  static CertificateBuilder<TestCertificate> forEndEntity(
      String subject, @Nullable TestCa issuer, Clock clock) {
    var builder = new CertificateBuilder<>(subject, issuer, clock, TestCertificate::new);
    builder.extensions.put(Extension.basicConstraints, true, new BasicConstraints(false));
    return builder.keyUsage("digitalSignature");
  }

  static CertificateBuilder<TestCa> forCa(String subject, @Nullable TestCa issuer, Clock clock) {
    CertificateBuilder<TestCa> builder =
        new CertificateBuilder<>(
            subject, issuer, clock, (chain, keyPair) -> new TestCa(chain, keyPair, clock));
    builder.extensions.put(Extension.basicConstraints, true, new BasicConstraints(true));
    return builder
        .keyUsage("keyCertSign", "cRLSign")
        .validity(builder.now.minus(CA_REACH), builder.now.plus(CA_REACH));
  }

  /** Replaces the subject. One made from DER keeps its string types. */
  public CertificateBuilder<T> subject(X500Principal exactSubject) {
    this.subject = Objects.requireNonNull(exactSubject, "subject");
    return this;
  }

  /** Sets the first and the last second in which it is valid. */
  public CertificateBuilder<T> validity(Instant first, Instant last) {
    this.notBefore = Objects.requireNonNull(first, "first");
    this.notAfter = Objects.requireNonNull(last, "last");
    return this;
  }

  /** Makes it end this long from now. */
  public CertificateBuilder<T> validFor(Duration lifetime) {
    return validity(notBefore, now.plus(lifetime));
  }

  /** Makes it end a day ago. */
  public CertificateBuilder<T> expired() {
    return validity(now.minus(YEAR), now.minus(DAY));
  }

  /** Makes it start in a day. */
  public CertificateBuilder<T> notYetValid() {
    return validity(now.plus(DAY), now.plus(YEAR));
  }

  /** Adds a DNS name. Like the other alternative names, it is not checked, so it can be wrong. */
  public CertificateBuilder<T> dnsName(String name) {
    extensions.addName(asciiName(GeneralName.dNSName, name));
    return this;
  }

  /** Adds an email address. */
  public CertificateBuilder<T> email(String address) {
    extensions.addName(asciiName(GeneralName.rfc822Name, address));
    return this;
  }

  /** Adds a URI, such as a SPIFFE ID. */
  public CertificateBuilder<T> uri(String uri) {
    extensions.addName(asciiName(GeneralName.uniformResourceIdentifier, uri));
    return this;
  }

  /** Adds an IPv4 or IPv6 address. */
  public CertificateBuilder<T> ipAddress(String address) {
    extensions.addName(asciiName(GeneralName.iPAddress, address));
    return this;
  }

  /** Adds a Microsoft user principal name. */
  public CertificateBuilder<T> upn(String name) {
    OtherName upn = new OtherName(new ASN1ObjectIdentifier(UPN), new DERUTF8String(name));
    extensions.addName(new GeneralName(GeneralName.otherName, upn));
    return this;
  }

  /** Replaces the key usages, by RFC 5280's names. With none, the extension is left out. */
  public CertificateBuilder<T> keyUsage(String... names) {
    extensions.keyUsage(List.of(names));
    return this;
  }

  /** Replaces the extended key usages, by name or OID. With none, the extension is left out. */
  public CertificateBuilder<T> extendedKeyUsage(String... namesOrOids) {
    var purposes = Stream.of(namesOrOids).map(CertificateBuilder::purpose).toList();
    extensions.putList(Extension.extendedKeyUsage, purposes);
    return this;
  }

  /** Sets the certificate policies. With none, the default, the extension is left out. */
  public CertificateBuilder<T> policies(String... oids) {
    var policies = Stream.of(oids).map(ASN1ObjectIdentifier::new).map(PolicyInformation::new);
    extensions.putList(Extension.certificatePolicies, policies.toList());
    return this;
  }

  /** Adds a CRL distribution point, such as {@link TestResponder#crlUrl()}. It is not checked. */
  public CertificateBuilder<T> crlDistributionPoint(String url) {
    GeneralNames name = new GeneralNames(asciiName(GeneralName.uniformResourceIdentifier, url));
    crlPoints.add(new DistributionPoint(new DistributionPointName(name), null, null));
    extensions.putList(Extension.cRLDistributionPoints, crlPoints);
    return this;
  }

  /** Adds an OCSP responder, such as {@link TestResponder#ocspUrl()}. It is not checked. */
  public CertificateBuilder<T> ocspResponder(String url) {
    GeneralName name = asciiName(GeneralName.uniformResourceIdentifier, url);
    responders.add(new AccessDescription(AccessDescription.id_ad_ocsp, name));
    extensions.putList(Extension.authorityInfoAccess, responders);
    return this;
  }

  /** Makes it a CA that allows this many CAs below it. The default for a CA is any number. */
  public CertificateBuilder<T> pathLength(int casBelow) {
    extensions.put(Extension.basicConstraints, true, new BasicConstraints(casBelow));
    return this;
  }

  /** Adds or replaces any extension. The value is its DER, and is not checked. */
  public CertificateBuilder<T> extension(String oid, boolean critical, byte[] value) {
    extensions.put(oid, critical, value);
    return this;
  }

  /** Leaves out an extension that it would otherwise have. */
  public CertificateBuilder<T> withoutExtension(String oid) {
    extensions.leaveOut(oid);
    return this;
  }

  /** Makes it a version 1 certificate, which has no extensions. */
  public CertificateBuilder<T> version1() {
    this.version1 = true;
    return this;
  }

  /** Gives it a new key of this type. */
  public CertificateBuilder<T> keyType(KeyType type) {
    this.keys = type::generate;
    return this;
  }

  /** Gives it this key. */
  public CertificateBuilder<T> keyPair(KeyPair keyPair) {
    Objects.requireNonNull(keyPair, "keyPair");
    this.keys = () -> keyPair;
    return this;
  }

  /** Signs with this algorithm, such as SHA1withRSA. The default suits the issuer's key. */
  public CertificateBuilder<T> signatureAlgorithm(String jcaName) {
    this.signatureAlgorithm = Objects.requireNonNull(jcaName, "jcaName");
    return this;
  }

  /** Sets the serial number. The default is a random one. */
  public CertificateBuilder<T> serialNumber(BigInteger number) {
    this.serialNumber = Objects.requireNonNull(number, "number");
    return this;
  }

  /** Signs a certificate. Each call makes a new one. */
  public T issue() {
    KeyPair keyPair = keys.get();
    List<X509Certificate> path = new ArrayList<>();
    try {
      path.add(new JcaX509CertificateConverter().getCertificate(sign(keyPair)));
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw new IllegalArgumentException("cannot issue '" + subject + "': " + e.getMessage(), e);
    }
    path.addAll(issuer == null ? List.of() : issuer.chain());
    return wrap.apply(path, keyPair);
  }

  private X509CertificateHolder sign(KeyPair keyPair)
      throws GeneralSecurityException, IOException, OperatorCreationException {
    X500Principal issuerName =
        issuer == null ? subject : issuer.certificate().getSubjectX500Principal();
    KeyPair issuerKeys = issuer == null ? keyPair : issuer.keyPair();
    BigInteger serial =
        Objects.requireNonNullElseGet(
            serialNumber,
            () -> BigInteger.valueOf(ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE)));
    Date start = Date.from(notBefore);
    Date end = Date.from(notAfter);
    PublicKey key = keyPair.getPublic();
    if (version1) {
      return new JcaX509v1CertificateBuilder(issuerName, serial, start, end, subject, key)
          .build(Signers.of(issuerKeys, signatureAlgorithm));
    }
    var builder = new JcaX509v3CertificateBuilder(issuerName, serial, start, end, subject, key);
    boolean hasSubject = !subject.getName().isEmpty();
    for (Extension extension : extensions.complete(key, issuerKeys.getPublic(), hasSubject)) {
      builder.addExtension(extension);
    }
    return builder.build(Signers.of(issuerKeys, signatureAlgorithm));
  }

  private static GeneralName asciiName(int tag, String name) {
    if (name.chars().anyMatch(character -> character > 0x7f)) {
      throw new IllegalArgumentException("'" + name + "' is not ASCII, as such a name must be");
    }
    return new GeneralName(tag, name);
  }

  private static ASN1ObjectIdentifier purpose(String nameOrOid) {
    return KeyPurposes.oidOf(nameOrOid)
        .map(ASN1ObjectIdentifier::new)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'" + nameOrOid + "' is no OID, nor one of " + KeyPurposes.knownNames()));
  }
}
