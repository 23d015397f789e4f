package dev.certrealm.benchmark;

import dev.certrealm.Authenticated;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.DerOutput;
import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.Signature;
import java.security.cert.CRLReason;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.util.Random;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.x509.TBSCertList;
import org.bouncycastle.cert.X509CRLHolder;
import org.bouncycastle.jcajce.io.OutputStreamFactory;

/** A CRL file of many entries, written as a stream so that a small heap can make it. */
final class LargeCrl implements AutoCloseable {

  private static final int SERIAL_BYTES = 16;
  private static final int SERIAL_AT = 4;

  final TestCa ca = TestCa.root("CN=Large CA").keyType(KeyType.RSA_2048).issue();
  final TestCertificate good = ca.issue("CN=good");
  final TestCertificate revoked =
      ca.client("CN=revoked").serialNumber(BigInteger.ONE.shiftLeft(126)).issue();
  final Path file;

  private final int entries;

  LargeCrl(int entries) throws IOException, GeneralSecurityException {
    this.entries = entries;
    file = Files.createTempFile("large", ".crl");
    byte[] one =
        ca.crl().entry(revoked.certificate().getSerialNumber(), CRLReason.KEY_COMPROMISE).encode();
    TBSCertList model = new X509CRLHolder(one).toASN1Structure().getTBSCertList();
    Signature signer = Signature.getInstance("SHA256withRSA");
    signer.initSign(ca.keyPair().getPrivate());
    long signedBytes;
    try (CountingSigner out = new CountingSigner(signer)) {
      writeSigned(model, out);
      signedBytes = out.count;
    }
    byte[] algorithm = model.getSignature().getEncoded();
    byte[] signature = new DERBitString(signer.sign()).getEncoded();
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      int length = (int) signedBytes + algorithm.length + signature.length;
      out.write(DerOutput.header(DerValue.SEQUENCE, length));
      writeSigned(model, out);
      out.write(algorithm);
      out.write(signature);
    }
  }

  /** Writes the model with its one entry repeated: random serial numbers, and its own last. */
  private void writeSigned(TBSCertList model, OutputStream out) throws IOException {
    ASN1Sequence fields = ASN1Sequence.getInstance(model.toASN1Primitive());
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    for (int i = 0; i < fields.size() - 2; i++) {
      fields.getObjectAt(i).toASN1Primitive().encodeTo(head);
    }
    byte[] last = model.getRevokedCertificates()[0].getEncoded();
    head.writeBytes(DerOutput.header(DerValue.SEQUENCE, entries * last.length));
    byte[] tail = fields.getObjectAt(fields.size() - 1).toASN1Primitive().getEncoded();
    out.write(
        DerOutput.header(DerValue.SEQUENCE, head.size() + entries * last.length + tail.length));
    head.writeTo(out);
    Random random = new Random(1);
    byte[] entry = last.clone();
    byte[] serial = new byte[SERIAL_BYTES - 1];
    for (int i = 1; i < entries; i++) {
      random.nextBytes(serial);
      System.arraycopy(serial, 0, entry, SERIAL_AT + 1, serial.length);
      out.write(entry);
    }
    out.write(last);
    out.write(tail);
  }

  /** Reads the file as the JDK does. */
  X509CRL loadWithJdk() throws IOException, GeneralSecurityException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return (X509CRL) CertificateFactory.getInstance("X.509").generateCRL(in);
    }
  }

  /** Reads the file as certrealm does. */
  RevocationChecker load() {
    return RevocationChecker.builder().crls(file).build();
  }

  /** Checks the signature and two certificates, and fails on a wrong answer. */
  X509CRL use(X509CRL crl) throws GeneralSecurityException {
    crl.verify(ca.certificate().getPublicKey());
    require(crl.isRevoked(revoked.certificate()) && !crl.isRevoked(good.certificate()));
    return crl;
  }

  /** Authenticates two clients, which checks the signature, and fails on a wrong answer. */
  RevocationChecker use(RevocationChecker checker) {
    PkiAuthenticator authenticator = ca.authenticator(ca.realm("large").revocation(checker));
    require(authenticator.authenticate(good.chain()) instanceof Authenticated);
    require(
        authenticator.authenticate(revoked.chain()) instanceof Rejected no
            && no.reason() == Reason.REVOKED);
    return checker;
  }

  private static void require(boolean isRight) {
    if (!isRight) {
      throw new IllegalStateException("the large CRL gave a wrong answer");
    }
  }

  @Override
  public void close() throws IOException {
    Files.delete(file);
  }

  private static final class CountingSigner extends OutputStream {
    private final OutputStream out;
    private long count;

    CountingSigner(Signature signer) {
      this.out = OutputStreamFactory.createStream(signer);
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
      out.write(bytes, start, length);
      count += length;
    }
  }
}
