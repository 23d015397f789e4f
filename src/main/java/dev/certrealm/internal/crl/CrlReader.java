package dev.certrealm.internal.crl;

import dev.certrealm.internal.cert.DerOutput;
import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.SignatureAlgorithm;
import dev.certrealm.internal.cert.SignedData;
import dev.certrealm.internal.status.BadDataException;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/** Reads CRLs from a stream, as DER or PEM, without ever holding the whole of one. */
public final class CrlReader {
  public static final int MOST_BYTES = 256 * 1024 * 1024;

  private static final int CONTEXT_0 = DerValue.CONSTRUCTED_FIELD;

  private final DerInput in;
  private final ByteArrayOutputStream fields = new ByteArrayOutputStream();

  private CrlReader(DerInput in) {
    this.in = in;
  }

  /** Hands over each CRL in the stream; there is at least one. */
  public static void read(InputStream stream, CrlOrigin origin, Receiver receiver)
      throws IOException {
    BufferedInputStream in = new BufferedInputStream(stream);
    in.mark(2);
    byte[] start = in.readNBytes(2);
    in.reset();
    if (start.length == 0) {
      throw new BadDataException("it is empty");
    }
    // A CRL is too long for a one-byte length, so its second byte is never ASCII.
    if (start.length == 2 && start[0] == DerInput.SEQUENCE && start[1] < 0) {
      readDer(in, origin, receiver);
      return;
    }
    PemCrls blocks = new PemCrls(in, start.length == 2 && start[0] == 'M' && start[1] == 'I');
    if (!blocks.nextBlock()) {
      throw new BadDataException("it holds no CRL, as DER or between BEGIN X509 CRL and its END");
    }
    do {
      readDer(blocks, origin, receiver);
    } while (blocks.nextBlock());
  }

  /** Does the same for a stream that is known to be DER. */
  public static void readDer(InputStream stream, CrlOrigin origin, Receiver receiver)
      throws IOException {
    DerInput in = new DerInput(stream);
    do {
      Crl crl;
      try {
        crl = new CrlReader(in).readCrl(origin);
      } catch (RuntimeException e) {
        throw undecodable();
      }
      receiver.accept(crl);
      while (in.peek() == 0 || Character.isWhitespace(in.peek())) {
        in.readByte();
      }
    } while (in.peek() >= 0);
  }

  /** Follows RFC 5280, 5.1. All but the entries is small, and is decoded once it is all there. */
  private Crl readCrl(CrlOrigin origin) throws IOException {
    int length = in.readHeader(DerInput.SEQUENCE);
    long end = in.position() + length;
    int signedLength = in.readHeader(DerInput.SEQUENCE);
    long signedEnd = in.position() + signedLength;
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    head.writeBytes(DerOutput.header(DerInput.SEQUENCE, signedLength));
    readUpToEntries(head, signedEnd);
    int entriesLength = 0;
    if (in.position() < signedEnd && in.peek() == DerInput.SEQUENCE) {
      entriesLength = in.readHeader(DerInput.SEQUENCE);
      head.writeBytes(DerOutput.header(DerInput.SEQUENCE, entriesLength));
    }
    CrlEntries entries = CrlEntries.read(in, Math.min(signedEnd, in.position() + entriesLength));
    byte[] tail = in.position() < signedEnd && in.peek() == CONTEXT_0 ? field() : new byte[0];
    in.requireAt(signedEnd);
    byte[] algorithm = in.readField();
    byte[] signature = in.readField();
    in.requireAt(end);
    SignedData.Content content =
        out -> {
          head.writeTo(out);
          entries.writeDer(out);
          out.write(tail);
        };
    try {
      DerValue signed = DerValue.of(DerOutput.encode(DerInput.SEQUENCE, fields.toByteArray()));
      return new Crl(
          origin,
          CrlFields.of(signed, algorithm),
          entries,
          new SignedData(
              content, SignatureAlgorithm.of(algorithm), DerValue.of(signature).signature()),
          head.size() + tail.length + (int) (end - signedEnd),
          out -> {
            out.write(DerOutput.header(DerInput.SEQUENCE, length));
            content.writeTo(out);
            out.write(algorithm);
            out.write(signature);
          });
    } catch (IOException e) {
      throw undecodable();
    }
  }

  private void readUpToEntries(ByteArrayOutputStream head, long signedEnd) throws IOException {
    if (in.peek() == CONTEXT_0) {
      throw new BadDataException("it holds a certificate, not a CRL");
    }
    if (in.peek() == DerValue.INTEGER) {
      head.writeBytes(field());
    }
    // The signature algorithm and the issuer.
    head.writeBytes(field());
    head.writeBytes(field());
    if (!isAtTime()) {
      throw new BadDataException("it does not have the structure of a CRL");
    }
    head.writeBytes(field());
    if (in.position() < signedEnd && isAtTime()) {
      head.writeBytes(field());
    }
  }

  private boolean isAtTime() throws IOException {
    return in.peek() == DerValue.UTC_TIME || in.peek() == DerValue.GENERALIZED_TIME;
  }

  private byte[] field() throws IOException {
    byte[] der = in.readField();
    fields.writeBytes(der);
    return der;
  }

  private static BadDataException undecodable() {
    return new BadDataException("it has a name, a date or an extension that cannot be decoded");
  }

  /** Takes the CRLs one by one, so that it can stop a server that sends them without end. */
  public interface Receiver {
    void accept(Crl crl) throws BadDataException;
  }
}
