package dev.certrealm.testing;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.cert.CRLReason;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.jspecify.annotations.Nullable;

/**
 * Describes a CRL. By default it lists all that its CA has revoked so far, has the CA's next
 * number, and is fresh from now for seven days. Not thread-safe.
 */
public final class CrlBuilder {
  private final TestCa ca;
  private final Instant now;
  private final List<Revocations.Entry> entries;
  private final Map<ASN1ObjectIdentifier, Extension> extensions = new LinkedHashMap<>();
  private Instant thisUpdate;
  private @Nullable Instant nextUpdate;
  private KeyPair keys;
  private @Nullable String signatureAlgorithm;

  CrlBuilder(TestCa ca) {
    this.ca = ca;
    this.now = ca.clock().instant();
    this.entries = new ArrayList<>(ca.revocations().all());
    this.thisUpdate = now;
    this.nextUpdate = now.plus(Duration.ofDays(7));
    this.keys = ca.keyPair();
    put(Extension.cRLNumber, false, ca.revocations().nextCrlNumber());
  }

  /** Sets its date, and the last second in which it is fresh; null leaves that out. */
  public CrlBuilder validity(Instant issued, @Nullable Instant next) {
    this.thisUpdate = Objects.requireNonNull(issued, "issued");
    this.nextUpdate = next;
    return this;
  }

  /** Makes it go stale this long from now. */
  public CrlBuilder validFor(Duration lifetime) {
    return validity(thisUpdate, now.plus(lifetime));
  }

  /** Sets its number. */
  public CrlBuilder number(long number) {
    return put(Extension.cRLNumber, false, number);
  }

  /** Makes it a delta of the CRL with this number. It then lists only what is added after this. */
  public CrlBuilder deltaOf(long baseNumber) {
    entries.clear();
    return put(Extension.deltaCRLIndicator, true, baseNumber);
  }

  /** Lists a serial number in this CRL alone. */
  public CrlBuilder entry(BigInteger serialNumber, CRLReason reason) {
    entries.add(
        new Revocations.Entry(
            Objects.requireNonNull(serialNumber, "serialNumber"),
            now,
            Objects.requireNonNull(reason, "reason")));
    return this;
  }

  /** Adds or replaces any extension. The value is its DER, and is not checked. */
  public CrlBuilder extension(String oid, boolean critical, byte[] value) {
    ASN1ObjectIdentifier type = new ASN1ObjectIdentifier(oid);
    extensions.put(type, new Extension(type, critical, value.clone()));
    return this;
  }

  /** Signs with another key than the CA's: that of a separate signer, or of a forger. */
  public CrlBuilder signedWith(KeyPair keyPair) {
    this.keys = Objects.requireNonNull(keyPair, "keyPair");
    return this;
  }

  /** Signs with this algorithm, such as SHA1withRSA. The default suits the key. */
  public CrlBuilder signatureAlgorithm(String jcaName) {
    this.signatureAlgorithm = Objects.requireNonNull(jcaName, "jcaName");
    return this;
  }

  /** Signs the CRL, and returns its DER. */
  public byte[] encode() {
    X500Principal issuer = ca.certificate().getSubjectX500Principal();
    X509v2CRLBuilder crl = new JcaX509v2CRLBuilder(issuer, Date.from(thisUpdate));
    if (nextUpdate != null) {
      crl.setNextUpdate(Date.from(nextUpdate));
    }
    for (Revocations.Entry entry : entries) {
      crl.addCRLEntry(entry.serialNumber(), Date.from(entry.time()), entry.reasonCode());
    }
    try {
      for (Extension extension : extensions.values()) {
        crl.addExtension(extension);
      }
      if (!crl.hasExtension(Extension.authorityKeyIdentifier)) {
        crl.addExtension(
            Extension.authorityKeyIdentifier,
            false,
            new JcaX509ExtensionUtils().createAuthorityKeyIdentifier(keys.getPublic()));
      }
      return crl.build(Signers.of(keys, signatureAlgorithm)).getEncoded();
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw new IllegalArgumentException("cannot sign a CRL of " + ca + ": " + e.getMessage(), e);
    }
  }

  /** Signs the CRL and writes it as DER, making the folder if need be. Returns the file. */
  public Path write(Path file) {
    return KeyFiles.write(file, encode());
  }

  private CrlBuilder put(ASN1ObjectIdentifier type, boolean critical, long number) {
    extensions.put(type, ExtensionSet.extension(type, critical, new ASN1Integer(number)));
    return this;
  }
}
