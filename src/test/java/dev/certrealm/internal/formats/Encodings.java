package dev.certrealm.internal.formats;

import dev.certrealm.support.Pem;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.util.Date;
import org.bouncycastle.asn1.ASN1EncodableVector;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.DLSequence;
import org.bouncycastle.asn1.DLSet;
import org.bouncycastle.asn1.DLTaggedObject;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.pkcs.jcajce.JcaPKCS10CertificationRequestBuilder;

/** The other things that are found in, or mistaken for, a certificate file. */
final class Encodings {
  private Encodings() {}

  /** Built by hand, since the JDK and Bouncy Castle would sort the certificates. */
  static byte[] pkcs7(X509Certificate... certificates) throws IOException {
    ASN1EncodableVector members = new ASN1EncodableVector();
    for (X509Certificate certificate : certificates) {
      members.add(ASN1Primitive.fromByteArray(Pem.der(certificate)));
    }
    DLSequence signedData =
        sequence(
            new ASN1Integer(1),
            new DLSet(),
            sequence(PKCSObjectIdentifiers.data),
            new DLTaggedObject(false, 0, new DLSet(members)),
            new DLSet());
    return sequence(PKCSObjectIdentifiers.signedData, new DLTaggedObject(0, signedData))
        .getEncoded();
  }

  static byte[] request(TestCertificate client) throws IOException, OperatorCreationException {
    return new JcaPKCS10CertificationRequestBuilder(
            client.certificate().getSubjectX500Principal(), client.keyPair().getPublic())
        .build(signer(client.keyPair()))
        .getEncoded();
  }

  static byte[] crl(TestCa ca) throws IOException, OperatorCreationException {
    return new JcaX509v2CRLBuilder(ca.certificate(), Date.from(ca.clock().instant()))
        .build(signer(ca.keyPair()))
        .getEncoded();
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      joined.writeBytes(part);
    }
    return joined.toByteArray();
  }

  static DLSequence sequence(ASN1Primitive... members) {
    return new DLSequence(members);
  }

  private static ContentSigner signer(KeyPair keys) throws OperatorCreationException {
    return new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate());
  }
}
