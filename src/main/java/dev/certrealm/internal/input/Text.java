package dev.certrealm.internal.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.internal.diagnostics.SafeText;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns bytes into text, in whichever encoding an editor chose. */
public final class Text {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.input.Text");
  private static final String BYTE_ORDER_MARK = "\ufeff";
  private static final Charset LEGACY = Charset.forName("windows-1252");

  // UTF-32LE comes first, since its mark starts with that of UTF-16LE.
  private static final List<Charset> UNICODE =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE, UTF_8);

  private Text() {}

  /** Returns the text with no byte-order mark; {@code source} names it in a warning. */
  static String decode(byte[] bytes, String source) throws InputException {
    Optional<String> unicode = decodeStrictly(bytes, unicodeForm(bytes));
    String text = unicode.or(() -> decodeStrictly(bytes, LEGACY)).orElse("\0");
    if (text.indexOf('\0') >= 0) {
      throw new InputException(
          "it is not text, or it mixes encodings", "check the file, and save it as UTF-8");
    }
    if (unicode.isEmpty()) {
      LOG.warn(
          "{} is not UTF-8, and is read as windows-1252; save it as UTF-8",
          SafeText.escape(source));
    }
    return withoutMarks(text);
  }

  /** Removes byte-order marks, which Java's own decoders leave in. */
  public static String withoutMarks(String text) {
    return text.replace(BYTE_ORDER_MARK, "");
  }

  /** Returns JSON that came over the network, which has no legacy code page to guess at. */
  public static String decodeJson(byte[] bytes) throws InputException {
    String text =
        decodeStrictly(bytes, unicodeForm(bytes))
            .orElseThrow(() -> new InputException("it is not UTF-8", "send it as UTF-8"));
    return text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
  }

  /** Returns the text, or nothing if a byte has no meaning in the character set. */
  private static Optional<String> decodeStrictly(byte[] bytes, Charset charset) {
    // A strict decoder needs three times the memory, so it runs only if a byte may be invalid.
    String lenient = new String(bytes, charset);
    if (lenient.indexOf('\ufffd') < 0) {
      return Optional.of(lenient);
    }
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static Charset unicodeForm(byte[] bytes) {
    for (Charset charset : UNICODE) {
      byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
      if (bytes.length >= mark.length
          && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
        return charset;
      }
    }
    // With no mark, UTF-16 shows in the zero byte of the first character.
    if (bytes.length >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
      return bytes[0] == 0 ? UTF_16BE : UTF_16LE;
    }
    return UTF_8;
  }
}
