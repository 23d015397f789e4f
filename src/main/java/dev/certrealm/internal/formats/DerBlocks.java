package dev.certrealm.internal.formats;

import static dev.certrealm.internal.cert.DerValue.BIT_STRING;
import static dev.certrealm.internal.cert.DerValue.CONSTRUCTED_FIELD;
import static dev.certrealm.internal.cert.DerValue.GENERALIZED_TIME;
import static dev.certrealm.internal.cert.DerValue.INTEGER;
import static dev.certrealm.internal.cert.DerValue.OCTET_STRING;
import static dev.certrealm.internal.cert.DerValue.OID;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;
import static dev.certrealm.internal.cert.DerValue.UTC_TIME;

import dev.certrealm.internal.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Splits binary data into DER values, and tells by its shape what each one is. */
final class DerBlocks {
  private static final int LONGEST_LENGTH_FORM = 0x84;
  private static final int LEAST_CERTIFICATE_FIELDS = 6;

  private DerBlocks() {}

  /** The tag of a SEQUENCE is also the digit 0, so the length after it must fit too. */
  static boolean looksLikeDer(byte[] bytes) {
    if (bytes.length < 2 || bytes[0] != SEQUENCE) {
      return false;
    }
    int length = Byte.toUnsignedInt(bytes[1]);
    return length < 0x80 ? kindOf(bytes).isPresent() : length <= LONGEST_LENGTH_FORM;
  }

  static List<Block> split(byte[] bytes) throws InputException {
    List<Block> blocks = new ArrayList<>();
    int start = 0;
    while (start < bytes.length) {
      String place = blocks.isEmpty() ? "the binary data" : "the binary data at byte " + start;
      Outline value =
          Outline.at(bytes, start)
              .filter(whole -> whole.tag() == SEQUENCE)
              .orElseThrow(
                  () ->
                      Block.damaged(
                          place, "it is cut short, or was changed as if it were text", null));
      Block.Kind kind = kindOf(value);
      // An unknown value is an error, since it may be OpenSSL's mark that the certificate before it
      // is distrusted.
      if (kind == Block.Kind.OTHER) {
        throw new InputException(
            place + " is " + kind.description(), "check that it is the right file");
      }
      blocks.add(new Block(kind, Arrays.copyOfRange(bytes, start, value.end()), place));
      start =
          IntStream.range(value.end(), bytes.length)
              .filter(i -> !isFiller(bytes[i]))
              .findFirst()
              .orElse(bytes.length);
    }
    return blocks;
  }

  /** Returns what the bytes are, if they are one whole SEQUENCE. */
  static Optional<Block.Kind> kindOf(byte[] der) {
    return Outline.at(der, 0)
        .filter(value -> value.tag() == SEQUENCE && value.end() == der.length)
        .map(DerBlocks::kindOf);
  }

  private static Block.Kind kindOf(Outline value) {
    if (value.is(SEQUENCE, SEQUENCE, BIT_STRING)) {
      return kindOfSigned(value.parts().get(0));
    } else if (value.is(OID, CONSTRUCTED_FIELD)) {
      return Block.Kind.PKCS7;
    } else if (value.startsWith(INTEGER, SEQUENCE)
        && value.parts().get(1).is(OID, CONSTRUCTED_FIELD)) {
      return Block.Kind.PKCS12;
    } else if (isPrivateKey(value)) {
      return Block.Kind.PRIVATE_KEY;
    } else if (value.is(SEQUENCE, BIT_STRING)) {
      return Block.Kind.PUBLIC_KEY;
    }
    // BCFKS is its encrypted entries, and then their MAC or signature.
    boolean isChecked = value.is(SEQUENCE, SEQUENCE) || value.is(SEQUENCE, CONSTRUCTED_FIELD);
    return isChecked && value.parts().get(0).is(SEQUENCE, OCTET_STRING)
        ? Block.Kind.BCFKS
        : Block.Kind.OTHER;
  }

  /** The shapes are PKCS#8, encrypted PKCS#8, SEC 1, and the numbers of an RSA or DSA key. */
  private static boolean isPrivateKey(Outline value) {
    return value.startsWith(INTEGER, SEQUENCE, OCTET_STRING)
        || value.is(SEQUENCE, OCTET_STRING)
        || value.startsWith(INTEGER, OCTET_STRING)
        || value.startsWith(INTEGER, INTEGER, INTEGER, INTEGER, INTEGER, INTEGER);
  }

  private static Block.Kind kindOfSigned(Outline signed) {
    for (Outline field : signed.parts()) {
      if (field.tag() == UTC_TIME || field.tag() == GENERALIZED_TIME) {
        return Block.Kind.CRL;
      }
    }
    return signed.parts().size() < LEAST_CERTIFICATE_FIELDS
        ? Block.Kind.REQUEST
        : Block.Kind.CERTIFICATE;
  }

  private static boolean isFiller(byte value) {
    return value == 0 || value == '\n' || value == '\r' || value == ' ';
  }
}
