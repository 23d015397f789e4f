package dev.certrealm.internal.formats;

import dev.certrealm.internal.input.InputException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/**
 * Finds a PEM block that is only the printed text of another. {@code openssl x509 -text} prints a
 * certificate's fields above it, and whoever made the certificate can put a second one in a field.
 *
 * <p>The search is for the block's base64 in order, but with anything in between, since line ends,
 * escapes, wide characters and BER's chunks all vanish on the way from the field to the block. By
 * chance that takes about 256 bytes for each character, far more than any certificate has.
 */
final class NestedBlocks {
  private static final int LAST_GROUP = 4;
  private static final int SHORTEST_CERTIFICATE = 128;

  private NestedBlocks() {}

  static void requireNone(List<Block> blocks) throws InputException {
    if (blocks.size() < 2) {
      return;
    }
    List<Tallied> contents = blocks.stream().map(block -> new Tallied(block.bytes())).toList();
    for (Block block : blocks) {
      byte[] base64 = Base64.getEncoder().encode(block.bytes());
      if (base64.length < SHORTEST_CERTIFICATE) {
        continue;
      }
      // The last four characters are left out, since base64 can write them in more than one way.
      Tallied text = new Tallied(Arrays.copyOf(base64, base64.length - LAST_GROUP));
      for (int i = 0; i < blocks.size(); i++) {
        if (contents.get(i).holdsInOrder(text)) {
          throw new InputException(
              block.place() + " is text from inside " + blocks.get(i).place(),
              "keep only the certificate that you mean, as openssl x509 writes it without -text,"
                  + " and ask its maker why it carries another");
        }
      }
    }
  }

  /** Bytes, with a count of each capital letter, which rules out nearly every pair at once. */
  private static final class Tallied {
    private final byte[] bytes;
    private final int[] capitals = new int['Z' - 'A' + 1];

    Tallied(byte[] bytes) {
      this.bytes = bytes;
      for (byte each : bytes) {
        if (each >= 'A' && each <= 'Z') {
          capitals[each - 'A']++;
        }
      }
    }

    boolean holdsInOrder(Tallied text) {
      for (int i = 0; i < capitals.length; i++) {
        if (capitals[i] < text.capitals[i]) {
          return false;
        }
      }
      int found = 0;
      for (int i = 0; i < bytes.length && found < text.bytes.length; i++) {
        found += bytes[i] == text.bytes[found] ? 1 : 0;
      }
      return found == text.bytes.length;
    }
  }
}
