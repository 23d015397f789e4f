package dev.certrealm.internal.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.TreeMap;

/**
 * A digest of some files and folders. It depends on their content, so it also detects a swapped
 * link, and an edit that keeps the size and time.
 */
record Fingerprint(List<String> parts) {
  static Fingerprint of(Collection<Path> paths) {
    List<String> parts = new ArrayList<>();
    for (Path path : paths) {
      try {
        for (Path file : Files.isDirectory(path) ? InputFiles.listFolder(path) : List.of(path)) {
          parts.add(file + " " + contentOf(file));
        }
      } catch (IOException e) {
        parts.add(path + " " + e.getClass().getSimpleName());
      }
    }
    return new Fingerprint(List.copyOf(parts));
  }

  private static String contentOf(Path file) throws IOException {
    // A pipe or a device can be read once at most, and waiting for it would hold up every reload.
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return "special";
    }
    // Hashing a huge CRL at every poll is too slow. Its ctime stands in, since unlike the modified
    // time that cannot be set back.
    if (Files.size(file) > InputFiles.MOST_BYTES
        && file.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      return new TreeMap<>(Files.readAttributes(file, "unix:ctime,dev,ino,size")).toString();
    }
    try (InputStream in = Files.newInputStream(file)) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
