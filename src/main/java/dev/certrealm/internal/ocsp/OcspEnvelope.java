package dev.certrealm.internal.ocsp;

import static dev.certrealm.internal.cert.DerValue.CONSTRUCTED_FIELD;
import static dev.certrealm.internal.cert.DerValue.ENUMERATED;
import static dev.certrealm.internal.cert.DerValue.OCTET_STRING;
import static dev.certrealm.internal.cert.DerValue.OID;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;

import dev.certrealm.internal.cert.DerValue;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/**
 * Opens the unsigned wrapping of an OCSP answer. Its lengths, and whatever follows the answer, are
 * passed over, so that a sloppy responder's "revoked" still counts.
 */
final class OcspEnvelope {
  private static final String BASIC = "1.3.6.1.5.5.7.48.1.1";
  private static final int CHUNKED_OCTET_STRING = 0x24;

  private final byte[] body;
  private int at;

  private OcspEnvelope(byte[] body) {
    this.body = body;
  }

  /** Returns the status of an OCSPResponse, which is 0 if it holds an answer. */
  static int statusOf(byte[] body) throws IOException {
    return new OcspEnvelope(body).status();
  }

  /** Returns a reader of the fields of the BasicOCSPResponse in an OCSPResponse that has one. */
  static OcspEnvelope answerIn(byte[] body) throws IOException {
    OcspEnvelope envelope = new OcspEnvelope(body);
    envelope.status();
    envelope.enter(CONSTRUCTED_FIELD);
    envelope.enter(SEQUENCE);
    if (!envelope.next(OID).oid().equals(BASIC)) {
      throw DerValue.notDer();
    }
    OcspEnvelope basic = new OcspEnvelope(envelope.octets());
    basic.enter(SEQUENCE);
    return basic;
  }

  /** BER may send a string in chunks. */
  private byte[] octets() throws IOException {
    if (!isAt(CHUNKED_OCTET_STRING)) {
      return next(OCTET_STRING).content();
    }
    enter(CHUNKED_OCTET_STRING);
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    while (isAt(OCTET_STRING)) {
      joined.writeBytes(next(OCTET_STRING).content());
    }
    return joined.toByteArray();
  }

  boolean isAt(int tag) {
    return body.length - at >= 2 && Byte.toUnsignedInt(body[at]) == tag;
  }

  private int status() throws IOException {
    enter(SEQUENCE);
    DerValue status = next(ENUMERATED);
    if (status.length() != 1) {
      throw DerValue.notDer();
    }
    return status.contentAt(0);
  }

  private void enter(int tag) throws IOException {
    if (!isAt(tag)) {
      throw DerValue.notDer();
    }
    int lengthBytes = body[at + 1] < 0 ? body[at + 1] & 0x7f : 0;
    at += 2 + lengthBytes;
  }

  DerValue next(int tag) throws IOException {
    DerValue value = DerValue.startingAt(body, at);
    value.requireTag(tag);
    at += value.encoded().length;
    return value;
  }
}
