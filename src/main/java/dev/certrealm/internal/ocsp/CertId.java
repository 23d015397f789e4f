package dev.certrealm.internal.ocsp;

import static dev.certrealm.internal.cert.DerValue.INTEGER;
import static dev.certrealm.internal.cert.DerValue.OCTET_STRING;
import static dev.certrealm.internal.cert.DerValue.OID;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;

import dev.certrealm.internal.cert.DerFields;
import dev.certrealm.internal.status.Target;
import java.io.IOException;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.ocsp.CertID;
import org.bouncycastle.asn1.ocsp.OCSPRequest;
import org.bouncycastle.asn1.ocsp.Request;
import org.bouncycastle.asn1.ocsp.TBSRequest;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.cryptacular.util.CodecUtil;
import org.jspecify.annotations.Nullable;

/**
 * How OCSP names a certificate (RFC 6960, 4.1.1). The hashes are in hexadecimal. The digest's
 * parameters are left out, since responders differ on whether it has a NULL.
 */
public record CertId(
    String digest, String issuerNameHash, String issuerKeyHash, BigInteger serialNumber) {
  private static final String SHA1 = "1.3.14.3.2.26";

  private static final Map<String, String> DIGESTS =
      Map.ofEntries(
          Map.entry(SHA1, "SHA-1"),
          Map.entry("2.16.840.1.101.3.4.2.1", "SHA-256"),
          Map.entry("2.16.840.1.101.3.4.2.2", "SHA-384"),
          Map.entry("2.16.840.1.101.3.4.2.3", "SHA-512"),
          Map.entry("2.16.840.1.101.3.4.2.4", "SHA-224"));

  /** SHA-1 only names the issuer here, and is the one hash that every responder knows. */
  public static CertId of(Target target) {
    return of(target, SHA1);
  }

  private static CertId of(Target target, String digest) {
    return new CertId(
        digest,
        hash(digest, target.certificate().issuer().encoded()),
        hash(digest, target.issuerPath().get(0).key().bits()),
        target.serialNumber());
  }

  public static CertId of(DerFields fields) throws IOException {
    DerFields algorithm = fields.next(SEQUENCE).fields();
    String digest = algorithm.next(OID).oid();
    algorithm.optionalLast();
    CertId id =
        new CertId(
            digest,
            CodecUtil.hex(fields.next(OCTET_STRING).content()),
            CodecUtil.hex(fields.next(OCTET_STRING).content()),
            // Some CAs pad serial numbers to a fixed width, which must not hide them.
            new BigInteger(fields.next(INTEGER).content()));
    fields.end();
    return id;
  }

  /** A responder with prepared answers may use another digest than the request did. */
  boolean names(Target target) {
    return DIGESTS.containsKey(digest) && equals(of(target, digest));
  }

  /** Returns the DER of a request about this certificate. */
  byte[] request(@Nullable Extension nonce) throws IOException {
    CertID id =
        new CertID(
            new AlgorithmIdentifier(new ASN1ObjectIdentifier(digest), DERNull.INSTANCE),
            new DEROctetString(CodecUtil.hex(issuerNameHash)),
            new DEROctetString(CodecUtil.hex(issuerKeyHash)),
            new ASN1Integer(serialNumber));
    Extensions extensions = nonce == null ? null : new Extensions(nonce);
    TBSRequest unsigned = new TBSRequest(null, new DERSequence(new Request(id, null)), extensions);
    return new OCSPRequest(unsigned, null).getEncoded();
  }

  private static String hash(String digest, byte[] bytes) {
    try {
      return CodecUtil.hex(MessageDigest.getInstance(DIGESTS.get(digest)).digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-1 and SHA-2", e);
    }
  }
}
