package dev.certrealm.internal.proxy;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The encodings in which headers carry certificates. Parsing is strict, unlike that of files: any
 * text that it skipped could be the certificate that the client really used.
 */
final class HeaderCodec {
  private static final String BEGIN = "-----BEGIN CERTIFICATE-----";
  private static final String END = "-----END CERTIFICATE-----";
  private static final int SEQUENCE = 0x30;

  // RFC 8941, 3.1.2. A value in quotes may hold a comma.
  private static final String PARAMETER =
      "; *+[a-z*][a-z0-9_.*-]*+(?:=(?:%?\"(?:[^\"\\\\]|\\\\.)*+\"|[^\\s\",;]++))?";
  private static final Pattern BYTE_SEQUENCE =
      Pattern.compile("\\s*+:([^:]*+):(?:" + PARAMETER + ")*+\\s*+(?=,|\\z)");

  private HeaderCodec() {}

  /** Reads PEM blocks, percent-encoded or not, with only white space around them. */
  static List<byte[]> pem(String value) throws DamagedException {
    String text = percentDecoded(value);
    List<byte[]> certificates = new ArrayList<>();
    for (int at = afterSpace(text, 0); at < text.length(); ) {
      int end = text.indexOf(END, at + BEGIN.length());
      if (!text.startsWith(BEGIN, at) || end < 0) {
        throw new DamagedException("it is not PEM certificates alone");
      }
      certificates.add(base64(text.substring(at + BEGIN.length(), end)));
      at = afterSpace(text, end + END.length());
    }
    return certificates;
  }

  /** Reads base64, which may be broken into lines. */
  static byte[] base64(String text) throws DamagedException {
    try {
      return Base64.getDecoder().decode(withoutSpace(text));
    } catch (IllegalArgumentException e) {
      throw new DamagedException("it is not base64");
    }
  }

  /** Reads a list of RFC 8941's byte sequences, and passes over their parameters. */
  static List<byte[]> byteSequences(String list) throws DamagedException {
    List<byte[]> items = new ArrayList<>();
    Matcher item = BYTE_SEQUENCE.matcher(list);
    for (int at = 0; at <= list.length(); at = item.end() + 1) {
      if (!item.region(at, list.length()).lookingAt()) {
        throw new DamagedException("it is not base64 between colons");
      }
      items.add(base64(item.group(1)));
    }
    return items;
  }

  /** Splits certificates that stand end to end, by the length that each starts with. */
  static List<byte[]> splitDer(byte[] joined) throws DamagedException {
    List<byte[]> certificates = new ArrayList<>();
    for (int at = 0; at < joined.length; ) {
      int lengthBytes = at + 1 < joined.length ? Byte.toUnsignedInt(joined[at + 1]) - 0x80 : 0;
      int start = at + 2 + lengthBytes;
      if (joined[at] != SEQUENCE || lengthBytes < 1 || lengthBytes > 3 || start > joined.length) {
        throw new DamagedException("it is not certificates in DER");
      }
      int end = start + new BigInteger(1, joined, at + 2, lengthBytes).intValue();
      if (end > joined.length) {
        throw new DamagedException("a certificate in it is cut short");
      }
      certificates.add(Arrays.copyOfRange(joined, at, end));
      at = end;
    }
    return certificates;
  }

  /** Decodes %XX alone. {@code URLDecoder} would turn base64's + into a space. */
  static String percentDecoded(String text) throws DamagedException {
    StringBuilder decoded = new StringBuilder(text.length());
    int done = 0;
    for (int at = text.indexOf('%'); at >= 0; at = text.indexOf('%', done)) {
      if (at + 2 >= text.length()
          || !HexFormat.isHexDigit(text.charAt(at + 1))
          || !HexFormat.isHexDigit(text.charAt(at + 2))) {
        throw new DamagedException("a % in it is not followed by two hexadecimal digits");
      }
      decoded
          .append(text.substring(done, at))
          .append((char) HexFormat.fromHexDigits(text, at + 1, at + 3));
      done = at + 3;
    }
    return done == 0 ? text : decoded.append(text.substring(done)).toString();
  }

  private static String withoutSpace(String text) {
    return text.replace("\n", "").replace(" ", "").replace("\r", "").replace("\t", "");
  }

  private static int afterSpace(String text, int from) {
    int at = from;
    while (at < text.length() && " \t\r\n".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    return at;
  }

  /** A header is not in its format. The message says how, and quotes none of it. */
  static final class DamagedException extends Exception {
    private static final long serialVersionUID = 1L;

    DamagedException(String how) {
      super(how, null, false, false);
    }
  }
}
