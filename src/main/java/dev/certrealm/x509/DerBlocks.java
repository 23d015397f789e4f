package dev.certrealm.x509;

import dev.certrealm.input.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bouncycastle.asn1.ASN1BitString;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1GeneralizedTime;
import org.bouncycastle.asn1.ASN1InputStream;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1UTCTime;
import org.jspecify.annotations.Nullable;

/** Splits binary data into DER values, and tells by its shape what each one is. */
final class DerBlocks {
  private static final int SEQUENCE = 0x30;
  private static final int LONGEST_LENGTH_FORM = 0x84;
  private static final int LEAST_CERTIFICATE_FIELDS = 6;

  private DerBlocks() {}

  /** The tag of a SEQUENCE is also the digit 0, so the length after it must fit too. */
  static boolean looksLikeDer(byte[] bytes) {
    if (bytes.length < 2 || bytes[0] != SEQUENCE) {
      return false;
    }
    int length = Byte.toUnsignedInt(bytes[1]);
    return length < 0x80 ? kindOf(bytes) != null : length <= LONGEST_LENGTH_FORM;
  }

  static List<Block> split(byte[] bytes) throws InputException {
    List<Block> blocks = new ArrayList<>();
    int start = 0;
    while (start < bytes.length) {
      String place = blocks.isEmpty() ? "the binary data" : "the binary data at byte " + start;
      ByteArrayInputStream rest = new ByteArrayInputStream(bytes, start, bytes.length - start);
      Block.Kind kind;
      try {
        kind = kindOf(new ASN1InputStream(rest, rest.available()).readObject());
      } catch (IOException | RuntimeException | StackOverflowError e) {
        throw Block.damaged(place, "it is cut short, or was changed as if it were text", null);
      }
      if (kind == null) {
        throw Block.damaged(place, "it is no certificate, key or store", null);
      }
      int end = bytes.length - rest.available();
      blocks.add(new Block(kind, Arrays.copyOfRange(bytes, start, end), place));
      start =
          IntStream.range(end, bytes.length)
              .filter(i -> !isFiller(bytes[i]))
              .findFirst()
              .orElse(bytes.length);
    }
    return blocks;
  }

  static Block.@Nullable Kind kindOf(byte[] der) {
    try {
      return kindOf(ASN1Primitive.fromByteArray(der));
    } catch (IOException | RuntimeException | StackOverflowError e) {
      return null;
    }
  }

  private static Block.@Nullable Kind kindOf(@Nullable ASN1Primitive value) {
    if (!(value instanceof ASN1Sequence sequence) || sequence.size() < 2) {
      return null;
    }
    ASN1Encodable first = sequence.getObjectAt(0);
    ASN1Encodable last = sequence.getObjectAt(sequence.size() - 1);
    if (first instanceof ASN1ObjectIdentifier) {
      return Block.Kind.PKCS7;
    } else if (first instanceof ASN1Integer version) {
      return version.hasValue(3) ? Block.Kind.PKCS12 : Block.Kind.PRIVATE_KEY;
    } else if (last instanceof ASN1OctetString) {
      return Block.Kind.PRIVATE_KEY;
    } else if (first instanceof ASN1Sequence signed && last instanceof ASN1BitString) {
      return sequence.size() == 2 ? Block.Kind.PUBLIC_KEY : kindOfSigned(signed);
    }
    return null;
  }

  private static Block.Kind kindOfSigned(ASN1Sequence signed) {
    for (ASN1Encodable field : signed) {
      if (field instanceof ASN1UTCTime || field instanceof ASN1GeneralizedTime) {
        return Block.Kind.CRL;
      }
    }
    return signed.size() < LEAST_CERTIFICATE_FIELDS ? Block.Kind.REQUEST : Block.Kind.CERTIFICATE;
  }

  private static boolean isFiller(byte value) {
    return value == 0 || value == '\n' || value == '\r' || value == ' ';
  }
}
