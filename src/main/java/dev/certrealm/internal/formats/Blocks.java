package dev.certrealm.internal.formats;

import dev.certrealm.internal.input.InputException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The one way in for certificates, keys and stores: tells a file's form from its content. */
final class Blocks {
  private static final int JKS_MAGIC = 0xfeedfeed;
  private static final int JCEKS_MAGIC = 0xcececece;
  // BKS and UBER have no magic number. They start with their version and the length of their salt.
  private static final List<Long> BKS_STARTS = List.of(0x1_00000014L, 0x2_00000014L);
  private static final Pattern AFTER_PADDING = Pattern.compile("(?<==)(?!=)");

  private Blocks() {}

  /** Returns the objects in a file; there is at least one. */
  static List<Block> split(byte[] bytes) throws InputException {
    List<Block> blocks = splitBinaryOrPem(bytes);
    if (!blocks.isEmpty()) {
      return blocks;
    }
    String text = PemText.normalise(bytes).replaceAll("(?md)^#$", "").strip();
    if (text.isEmpty()) {
      throw new InputException("it is empty", "check the step that writes it");
    }
    // Bare base64 is DER, or a whole PEM file as Kubernetes shows a secret.
    Optional<byte[]> decoded = base64(text.replaceAll("^[\"']|[\"']$", ""));
    blocks = decoded.isPresent() ? splitBinaryOrPem(decoded.get()) : List.of();
    if (blocks.isEmpty()) {
      throw new InputException(
          "it is not PEM, DER, PKCS#7, base64 or a key store", "check that it is the right file");
    }
    return blocks;
  }

  private static List<Block> splitBinaryOrPem(byte[] bytes) throws InputException {
    int magic = bytes.length < Integer.BYTES ? 0 : ByteBuffer.wrap(bytes).getInt();
    if (magic == JKS_MAGIC || magic == JCEKS_MAGIC) {
      Block.Kind kind = magic == JKS_MAGIC ? Block.Kind.JKS : Block.Kind.JCEKS;
      return List.of(new Block(kind, bytes, "the store"));
    }
    if (BKS_STARTS.contains(bytes.length < Long.BYTES ? 0 : ByteBuffer.wrap(bytes).getLong())) {
      return List.of(new Block(Block.Kind.BKS, bytes, "the store"));
    }
    // DER comes first, so that PEM text inside a certificate is never taken for the file's own.
    return DerBlocks.looksLikeDer(bytes)
        ? DerBlocks.split(bytes)
        : new PemBlocks(PemText.normalise(bytes)).blocks();
  }

  /** Decodes base64 with white space anywhere in it; several padded runs may follow each other. */
  static Optional<byte[]> base64(String text) {
    ByteArrayOutputStream decoded = new ByteArrayOutputStream();
    try {
      for (String run : AFTER_PADDING.split(text.replaceAll("\\s+", ""), -1)) {
        decoded.writeBytes(Base64.getDecoder().decode(run));
      }
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
    return Optional.of(decoded.toByteArray());
  }
}
