package dev.certrealm;

import dev.certrealm.testing.TestCa;
import java.security.GeneralSecurityException;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERSequence;

/** Has a CA sign a certificate whose fields the kit would never write. */
public final class Resigned {
  // The places of the fields in a certificate of version 3.
  public static final int ALGORITHM = 2;
  public static final int EXTENSIONS = 7;

  private Resigned() {}

  /** Signs the changed fields with the algorithm that the certificate had. */
  public static X509Certificate by(
      TestCa ca, X509Certificate certificate, Consumer<List<ASN1Encodable>> change)
      throws GeneralSecurityException {
    return by(ca, certificate, Signature.getInstance(certificate.getSigAlgName()), change);
  }

  public static X509Certificate by(
      TestCa ca,
      X509Certificate certificate,
      Signature signature,
      Consumer<List<ASN1Encodable>> change)
      throws GeneralSecurityException {
    List<ASN1Encodable> fields =
        new ArrayList<>(
            List.of(ASN1Sequence.getInstance(certificate.getTBSCertificate()).toArray()));
    change.accept(fields);
    DERSequence body = new DERSequence(fields.toArray(ASN1Encodable[]::new));
    signature.initSign(ca.keyPair().getPrivate());
    signature.update(Der.of(body));
    ASN1Encodable[] parts = {body, fields.get(ALGORITHM), new DERBitString(signature.sign())};
    return Chains.decode(Der.of(new DERSequence(parts)));
  }
}
