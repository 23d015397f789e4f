package dev.certrealm.internal.formats;

import dev.certrealm.internal.cert.KeyPurposes;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1TaggedObject;

/** The purposes that follow the certificate in OpenSSL's TRUSTED CERTIFICATE block. */
record TrustMarks(List<String> trusted, List<String> rejected) {

  /** Decodes OpenSSL's X509_CERT_AUX, or no bytes; throws an unchecked exception on any other. */
  static TrustMarks of(byte[] der) {
    List<String> trusted = new ArrayList<>();
    List<String> rejected = new ArrayList<>();
    if (der.length > 0) {
      for (ASN1Encodable field : ASN1Sequence.getInstance(der)) {
        if (field instanceof ASN1Sequence purposes) {
          addAll(purposes, trusted);
        } else if (field instanceof ASN1TaggedObject tagged && tagged.getTagNo() == 0) {
          addAll(ASN1Sequence.getInstance(tagged, false), rejected);
        }
      }
    }
    return new TrustMarks(trusted, rejected);
  }

  boolean allow(String purpose) {
    return !covers(rejected, purpose) && (trusted.isEmpty() || covers(trusted, purpose));
  }

  private static boolean covers(List<String> purposes, String purpose) {
    return purposes.contains(purpose) || purposes.contains(KeyPurposes.ANY);
  }

  private static void addAll(ASN1Sequence purposes, List<String> to) {
    purposes.forEach(purpose -> to.add(ASN1ObjectIdentifier.getInstance(purpose).getId()));
  }
}
