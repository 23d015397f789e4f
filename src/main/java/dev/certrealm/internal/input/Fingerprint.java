package dev.certrealm.internal.input;

import dev.certrealm.internal.BoundedCache;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A digest of some files and folders. It depends on their content, so it also detects a swapped
 * link, and an edit that keeps the size and time.
 */
public record Fingerprint(List<String> parts) {
  /** Equals that of no files. */
  static final Fingerprint NONE = new Fingerprint(List.of(""));

  // A second write within the file system's tick would leave a file's times as they were.
  private static final Duration COARSEST_TICK = Duration.ofSeconds(2);
  private static final String STAMP = "unix:ctime,dev,ino,size";
  private static final int MOST_DIGESTS = 10_000;
  private static final BoundedCache<String, String> DIGESTS_BY_STAMP =
      new BoundedCache<>(MOST_DIGESTS, (stamp, digest) -> 1);

  public static Fingerprint of(Collection<Path> paths) {
    List<String> parts = new ArrayList<>();
    for (Path path : paths) {
      try {
        for (Path file : Files.isDirectory(path) ? InputFiles.listFolder(path) : List.of(path)) {
          parts.add(file + " " + contentOf(file, Clock.systemUTC(), Fingerprint::digestOf));
        }
      } catch (IOException e) {
        parts.add(path + " " + e.getClass().getSimpleName());
      }
    }
    return new Fingerprint(List.copyOf(parts));
  }

  /** Returns this with the version of some input that is no file. */
  Fingerprint and(long version) {
    return new Fingerprint(Stream.concat(parts.stream(), Stream.of("version " + version)).toList());
  }

  static String contentOf(Path file, Clock clock, Hasher hasher) throws IOException {
    // A pipe or a device can be read once at most, and waiting for it would hold up every reload.
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return "special";
    }
    if (!file.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      return hasher.digestOf(file);
    }
    // Unlike the modified time, the ctime cannot be set back. So a file is hashed once for each
    // ctime, and a huge one never.
    Map<String, Object> attributes = Files.readAttributes(file, STAMP);
    String stamp = file + " " + new TreeMap<>(attributes);
    if (Files.size(file) > InputFiles.MOST_BYTES) {
      return stamp;
    }
    String digest = DIGESTS_BY_STAMP.get(stamp);
    if (digest == null) {
      boolean isSettled =
          attributes.get("ctime") instanceof FileTime changed
              && changed.toInstant().plus(COARSEST_TICK).isBefore(clock.instant());
      digest = hasher.digestOf(file);
      // If a link was swapped meanwhile, the digest may be that of another file.
      if (isSettled && attributes.equals(Files.readAttributes(file, STAMP))) {
        DIGESTS_BY_STAMP.put(stamp, digest);
      }
    }
    return digest;
  }

  private static String digestOf(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  /** Reads a file, and returns text that stands for its content. */
  interface Hasher {
    String digestOf(Path file) throws IOException;
  }
}
