package dev.certrealm.internal.cert;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * One attribute of a distinguished name, or the type and value of an otherName.
 *
 * @param value the text or, where it is none, the DER in hexadecimal
 * @param isText false for other ASN.1 types, and for strings that break their own encoding
 * @param isGuessed whether bytes beyond ASCII, in a type that has none, were read as Latin-1
 */
public record Attribute(String oid, String value, boolean isText, boolean isGuessed) {
  private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
  // Unicode normalisation can make a value eighteen times as long.
  private static final int MOST_PREPARED_CHARACTERS = 4096;

  public static Attribute of(String oid, String text) {
    return new Attribute(oid, text, true, false);
  }

  /** Decodes a value of any ASN.1 type. */
  public static Attribute of(String oid, byte[] der) throws IOException {
    return of(oid, DerValue.of(der));
  }

  static Attribute of(String oid, DerValue value) {
    Charset charset = charsetOf(value.tag());
    if (charset != null) {
      byte[] content = value.content();
      String text = new String(content, charset);
      // The round trip fails for bytes that are invalid in the encoding, and for a leading byte-
      // order mark in UTF-32.
      if (Arrays.equals(text.getBytes(charset), content)) {
        return of(oid, text);
      } else if (charset.equals(US_ASCII)) {
        return new Attribute(oid, new String(content, ISO_8859_1), true, true);
      }
    }
    return new Attribute(oid, HexFormat.of().formatHex(value.encoded()), false, false);
  }

  private static @Nullable Charset charsetOf(int tag) {
    return switch (tag) {
      case 0x0c -> UTF_8;
      case 0x1e -> UTF_16BE; // BMPString
      case 0x1c -> UTF_32BE; // UniversalString
      case 0x14 -> ISO_8859_1; // TeletexString, as CAs use it
      // NumericString, PrintableString, VideotexString, IA5String, GraphicString, VisibleString
      // and GeneralString
      case 0x12, 0x13, 0x15, 0x16, 0x19, 0x1a, 0x1b -> US_ASCII;
      default -> null;
    };
  }

  /** Returns a form that is equal where two attributes match (RFC 5280, 7.1). */
  String comparable() {
    String form = canBePrepared() ? StringPrep.prepare(value) : value;
    return oid + (isText ? "=" : "#") + form.length() + ":" + form;
  }

  /** Tells whether it is well-formed text, which every reader takes for the same characters. */
  boolean isWellFormed() {
    return canBePrepared() && !isGuessed && !StringPrep.hasProhibited(value);
  }

  private boolean canBePrepared() {
    return isText && value.length() <= MOST_PREPARED_CHARACTERS && StringPrep.isStreamSafe(value);
  }
}
