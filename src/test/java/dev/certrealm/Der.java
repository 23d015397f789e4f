package dev.certrealm;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;

/** Encodes the extensions and subjects that the kit has no method for. */
public final class Der {
  public static final String SUBJECT_KEY_ID = "2.5.29.14";
  public static final String ALTERNATIVE_NAMES = "2.5.29.17";
  public static final String BASIC_CONSTRAINTS = "2.5.29.19";
  public static final String NAME_CONSTRAINTS = "2.5.29.30";
  public static final String AUTHORITY_KEY_ID = "2.5.29.35";

  /** Under the enterprise number that RFC 5612 reserves for examples. */
  public static final String PRIVATE_OID = "1.3.6.1.4.1.32473.1";

  private Der() {}

  public static byte[] of(ASN1Encodable value) {
    try {
      return value.toASN1Primitive().getEncoded(ASN1Encoding.DER);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static byte[] nothing() {
    return of(DERNull.INSTANCE);
  }

  /** The RDNs are in the order of the DER: the most specific is last. */
  public static X500Principal subject(RDN... rdns) {
    return new X500Principal(of(new X500Name(rdns)));
  }

  public static RDN rdn(ASN1ObjectIdentifier type, String value) {
    return new RDN(type, new DERUTF8String(value));
  }

  public static byte[] permitting(GeneralName... names) {
    return of(new NameConstraints(subtrees(names), null));
  }

  public static byte[] excluding(GeneralName... names) {
    return of(new NameConstraints(null, subtrees(names)));
  }

  public static GeneralName dns(String name) {
    return new GeneralName(GeneralName.dNSName, name);
  }

  public static GeneralSubtree[] subtrees(GeneralName... names) {
    return Arrays.stream(names).map(GeneralSubtree::new).toArray(GeneralSubtree[]::new);
  }
}
