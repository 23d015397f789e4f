package dev.certrealm.x509;

import java.io.IOException;
import java.security.cert.CertificateParsingException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.BERTags;
import org.bouncycastle.asn1.x509.Certificate;
import org.bouncycastle.asn1.x509.Extension;

/**
 * The parts of a certificate (RFC 5280, 4.1) that the JDK, which has accepted it, does not show.
 */
record CertificateFields(
    DerValue algorithm, DerValue issuer, DerValue subject, List<Extension> extensions) {
  static final int SEQUENCE = BERTags.CONSTRUCTED | BERTags.SEQUENCE;

  private static final int VERSION = BERTags.CONTEXT_SPECIFIC | BERTags.CONSTRUCTED;
  private static final int EXTENSIONS = VERSION | 3;
  private static final int USUAL_FIELDS = 8;
  private static final int USUAL_VERSION_BYTES = 3;

  static CertificateFields of(byte[] der) throws IOException, CertificateParsingException {
    DerValue whole = DerValue.of(der);
    List<DerValue> parts = whole.children(SEQUENCE);
    if (parts.get(2).contentAt(0) != 0) {
      throw new CertificateParsingException("its signature is not a whole number of bytes");
    }
    List<DerValue> fields = parts.get(0).children(SEQUENCE);
    int serial = fields.get(0).tag() == VERSION ? 1 : 0;
    // What no signature covers must have one form, or a holder could change the fingerprint.
    if (!whole.hasShortestLength()
        || !parts.get(0).hasShortestLength()
        || !parts.get(1).hasSameBytesAs(fields.get(serial + 1))
        || !parts.get(2).hasShortestLength()) {
      throw new CertificateParsingException(
          "it is not in DER, or names its signature algorithm in two ways");
    }
    DerValue last = fields.get(fields.size() - 1);
    // The judge is stricter than the JDK, and is not asked about each client.
    DerValue validity = fields.get(serial + 3);
    DerValue keyAlgorithm = fields.get(serial + 5).children(SEQUENCE).get(0);
    ASN1Primitive.fromByteArray(validity.encoded());
    ASN1Primitive.fromByteArray(keyAlgorithm.encoded());
    if (parts.size() != 3
        || fields.size() != USUAL_FIELDS
        || last.tag() != EXTENSIONS
        || last.children(EXTENSIONS).size() != 1
        || fields.get(0).length() != USUAL_VERSION_BYTES
        || mayBePadded(fields.get(serial))) {
      Certificate.getInstance(der);
    }
    return new CertificateFields(
        parts.get(1),
        fields.get(serial + 2),
        fields.get(serial + 4),
        last.tag() == EXTENSIONS ? extensionsIn(last.children(EXTENSIONS).get(0)) : List.of());
  }

  private static boolean mayBePadded(DerValue integer) {
    return integer.length() < 2 || integer.contentAt(0) == (integer.contentAt(1) >> 7);
  }

  private static List<Extension> extensionsIn(DerValue sequence)
      throws IOException, CertificateParsingException {
    List<Extension> extensions = new ArrayList<>();
    Set<ASN1ObjectIdentifier> seen = new HashSet<>();
    for (DerValue each : sequence.children(SEQUENCE)) {
      List<DerValue> parts = each.children(SEQUENCE);
      ASN1ObjectIdentifier type = parts.get(0).oid();
      DerValue value = parts.get(parts.size() - 1);
      value.requireTag(BERTags.OCTET_STRING);
      boolean hasFlag =
          parts.size() == 3 && parts.get(1).tag() == BERTags.BOOLEAN && parts.get(1).length() == 1;
      if (!seen.add(type) || parts.size() != (hasFlag ? 3 : 2)) {
        throw new CertificateParsingException("its extension " + type + " is repeated or damaged");
      }
      extensions.add(
          new Extension(type, hasFlag && parts.get(1).contentAt(0) != 0, value.content()));
    }
    return extensions;
  }
}
