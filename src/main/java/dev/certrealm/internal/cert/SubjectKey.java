package dev.certrealm.internal.cert;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Provider;
import java.security.PublicKey;
import java.security.cert.CertificateParsingException;
import java.security.interfaces.DSAParams;
import java.security.interfaces.DSAPublicKey;
import java.security.spec.DSAPublicKeySpec;
import java.security.spec.PSSParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A certificate's public key. Its kind and limits are read from the certificate's bytes, since the
 * key object comes from whichever provider is registered first, and some drop them. Equal by those
 * bytes, and thread-safe.
 */
public final class SubjectKey {
  private final DerValue keyInfo;
  private final DerValue bits;
  private final PublicKey key;
  private final KeyAlgorithm algorithm;
  private final @Nullable DerValue parameters;
  private final @Nullable PSSParameterSpec pssLimits;
  private volatile @Nullable Converted converted;

  SubjectKey(DerValue keyInfo, PublicKey key) throws IOException, CertificateParsingException {
    this.keyInfo = keyInfo;
    this.key = key;
    DerFields fields = keyInfo.fields();
    DerFields identifier = fields.next(DerValue.SEQUENCE).fields();
    this.bits = fields.next(DerValue.BIT_STRING);
    fields.end();
    this.algorithm = KeyAlgorithm.of(identifier.next(DerValue.OID).oid());
    DerValue given = identifier.optionalLast();
    this.parameters = given == null || given.isNull() ? null : given;
    boolean takesNone =
        switch (algorithm) {
          case RSA_PSS, EC, DSA, UNKNOWN -> false;
          default -> true;
        };
    if (takesNone && parameters != null) {
      throw new CertificateParsingException("its key has parameters, and that kind takes none");
    }
    this.pssLimits =
        algorithm == KeyAlgorithm.RSA_PSS && parameters != null
            ? SignatureAlgorithm.pssParameters(parameters)
            : null;
  }

  /** Returns the key of a path's first certificate, with any parameters that it inherits. */
  public static SubjectKey of(List<ParsedCertificate> path) {
    SubjectKey own = path.get(0).key();
    return own.inheritsParameters() && path.size() > 1
        ? own.completedBy(of(path.subList(1, path.size())))
        : own;
  }

  private SubjectKey completedBy(SubjectKey issuers) {
    if (!(key instanceof DSAPublicKey own)
        || !(issuers.key instanceof DSAPublicKey above)
        || issuers.inheritsParameters()) {
      return this;
    }
    DSAParams group = above.getParams();
    try {
      PublicKey whole =
          KeyFactory.getInstance("DSA")
              .generatePublic(
                  new DSAPublicKeySpec(own.getY(), group.getP(), group.getQ(), group.getG()));
      return new SubjectKey(DerValue.of(whole.getEncoded()), whole);
    } catch (GeneralSecurityException | IOException | RuntimeException e) {
      // No signature matches an incomplete key.
      return this;
    }
  }

  public KeyAlgorithm algorithm() {
    return algorithm;
  }

  /** Returns the key as the certificate has it, without its algorithm. OCSP names a CA by this. */
  public byte[] bits() {
    byte[] content = bits.content();
    return Arrays.copyOfRange(content, Math.min(1, content.length), content.length);
  }

  /** Returns the JVM's object for it. */
  public PublicKey publicKey() {
    return key;
  }

  /** Tells whether it takes its parameters from the CA above it (RFC 3279, 2.3.2). */
  public boolean inheritsParameters() {
    return algorithm == KeyAlgorithm.DSA && parameters == null;
  }

  /** Tells whether it is on a curve that it names, as RFC 5480, 2.1.1 demands. */
  public boolean namesItsCurve() {
    return parameters != null && parameters.tag() == DerValue.OID;
  }

  /** Returns the digests and the least salt that an RSA-PSS key is limited to, if it is. */
  public @Nullable PSSParameterSpec pssLimits() {
    return pssLimits;
  }

  /** Returns the key in a provider's own form, in which it keeps its tables or its native copy. */
  @SuppressWarnings("ReferenceEquality") // A provider's equals compares thousands of properties.
  public PublicKey publicKeyFor(Provider provider) {
    Converted known = converted;
    if (known == null || known.provider() != provider) {
      known = new Converted(provider, convert(provider));
      converted = known;
    }
    return known.key();
  }

  private PublicKey convert(Provider provider) {
    try {
      return KeyFactory.getInstance(key.getAlgorithm(), provider)
          .generatePublic(new X509EncodedKeySpec(keyInfo.encoded()));
    } catch (GeneralSecurityException | RuntimeException e) {
      // The provider may still take the JVM's object.
      return key;
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SubjectKey that && keyInfo.hasSameBytesAs(that.keyInfo);
  }

  @Override
  public int hashCode() {
    return ParsedCertificate.hashOf(keyInfo.encoded());
  }

  private record Converted(Provider provider, PublicKey key) {}
}
