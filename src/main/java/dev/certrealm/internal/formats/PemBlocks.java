package dev.certrealm.internal.formats;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits normalised text into PEM blocks. Bouncy Castle's reader needs each marker on a line of its
 * own and skips what it does not recognise; here, whatever looks like part of a block is accounted
 * for.
 */
final class PemBlocks {
  private static final Pattern MARKER =
      Pattern.compile("(?<=-) ?(BEGIN|END)\\s{1,80}([A-Z0-9#.\\s]{1,60}+(?:-PSS[A-Z ]++)?)(?=-)");

  // Outside a block: a marker with mangled dashes, or the base64 that starts a certificate.
  private static final Pattern REMAINS =
      Pattern.compile(
          "(?i:(?:BEGIN|END)(?:[\\s+]|%20)?CERTIFICATE ?[-\\xe2\\x96\\x97])|(?:BEGIN|END) CERT");
  private static final Pattern BODY_START = Pattern.compile("MII[A-Za-z0-9+/]{57}");

  // The lengths of the values are spelt out, since the line end after them may have been lost.
  private static final Pattern PROC_TYPE = Pattern.compile("Proc-Type: *(?:4, *ENCRYPTED|\\S+)");
  private static final Pattern DEK_INFO =
      Pattern.compile("DEK-Info: *(DES[A-Z0-9-]*,\\p{XDigit}{16}|[A-Z0-9-]+,\\p{XDigit}{32}|\\S+)");
  // The look-behind keeps the time linear in a long run of dashes.
  private static final Pattern EDGE_DASHES = Pattern.compile("^-++|(?<!-)-++\\z");
  private static final Pattern INNER_PADDING = Pattern.compile("=\\s*+[^=\\s]");

  private final String text;
  private int counted;
  private int line = 1;

  PemBlocks(String text) {
    this.text = text;
  }

  /** Returns the blocks, or nothing if the text has no marker. */
  List<Block> blocks() throws InputException {
    List<Block> blocks = new ArrayList<>();
    Matcher marker = MARKER.matcher(text);
    int end = 0;
    while (marker.find()) {
      requireNoRemains(REMAINS, end, marker.start());
      requireNoRemains(BODY_START, end, marker.start());
      String place = placeOf(marker.start());
      if (marker.group(1).equals("END")) {
        throw Block.damaged(place, "it has an END line and no BEGIN line", null);
      }
      String label = labelOf(marker);
      int bodyStart = marker.end();
      if (!marker.find() || !marker.group(1).equals("END") || !labelOf(marker).equals(label)) {
        throw Block.damaged(place, "it has no matching END line", null);
      }
      blocks.add(block(label, text.substring(bodyStart, marker.start()), place));
      end = marker.end();
    }
    requireNoRemains(REMAINS, end, text.length());
    if (!blocks.isEmpty()) {
      requireNoRemains(BODY_START, end, text.length());
    }
    NestedBlocks.requireNone(blocks);
    return blocks;
  }

  private static Block block(String label, String body, String place) throws InputException {
    Block.Kind kind =
        Block.Kind.labelled(label)
            .orElseThrow(
                () ->
                    new InputException(
                        place + " has the unknown label " + SafeText.quote(label),
                        "correct the label, or remove the block"));
    String base64 = EDGE_DASHES.matcher(body).replaceAll("");
    String cipher = null;
    if (kind == Block.Kind.PRIVATE_KEY) {
      Matcher header = DEK_INFO.matcher(base64);
      cipher = header.find() ? header.group(1) : null;
      base64 = PROC_TYPE.matcher(header.replaceAll("")).replaceAll("");
    }
    // A body is one run of base64 and nothing else, which NestedBlocks relies on.
    byte[] bytes =
        Optional.of(base64)
            .filter(run -> !INNER_PADDING.matcher(run).find())
            .flatMap(Blocks::base64)
            .orElseThrow(() -> Block.damaged(place, "its body is not base64", null));
    // Microsoft's CAs label a PKCS#7 chain as one certificate.
    boolean isBundle =
        kind == Block.Kind.CERTIFICATE
            && DerBlocks.kindOf(bytes).equals(Optional.of(Block.Kind.PKCS7));
    return new Block(isBundle ? Block.Kind.PKCS7 : kind, bytes, place, label, cipher);
  }

  private void requireNoRemains(Pattern pattern, int from, int to) throws InputException {
    Matcher remains = pattern.matcher(text).region(from, to);
    if (remains.find()) {
      throw Block.damaged(
          placeOf(remains.start()),
          "it needs a BEGIN and an END line in capitals, each between plain dashes (-----)",
          null);
    }
  }

  private static String labelOf(Matcher marker) {
    return marker.group(2).strip().replaceAll("\\s+", " ");
  }

  private String placeOf(int offset) {
    for (; counted < offset; counted++) {
      line += text.charAt(counted) == '\n' ? 1 : 0;
    }
    return "the block at line " + line;
  }
}
