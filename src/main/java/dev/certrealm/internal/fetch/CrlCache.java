package dev.certrealm.internal.fetch;

import dev.certrealm.internal.cert.Sha256;
import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.crl.CrlReader;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.LimitedInput;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * The folder that keeps fetched CRLs across restarts, in the layout that docs/revocation.md gives.
 * A failure here is only logged. Several processes may share the folder.
 */
record CrlCache(Path folder) {
  private static final int MOST_FILES = 1000;
  private static final long MOST_BYTES = 1024 * 1024 * 1024;

  // A file may hold the earlier CRLs beside a whole download.
  private static final int MOST_BYTES_OF_FILE = 2 * CrlReader.MOST_BYTES;
  // Whatever else is in the folder is someone else's, and is left alone.
  private static final Pattern OWN_NAME =
      Pattern.compile("[0-9a-f]{64}\\.crl(\\.[0-9a-f-]{36}\\.tmp)?");

  <T> Optional<T> read(Fetcher.Key key, Reader<T> reader) {
    Path file = fileOf(key);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try {
      // Opening a pipe would wait for ever.
      if (!Files.isRegularFile(file)) {
        throw new BadDataException("it is not a file");
      }
      try (InputStream in = Files.newInputStream(file)) {
        return Optional.of(reader.read(new LimitedInput(in, Files.size(file), MOST_BYTES_OF_FILE)));
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      warn("use", file, e);
      return Optional.empty();
    }
  }

  /** A reader sees the old file or the new one, never a part. */
  void write(Fetcher.Key key, List<Crl> crls) {
    Path file = fileOf(key);
    Path partial = folder.resolve(file.getFileName() + "." + UUID.randomUUID() + ".tmp");
    try {
      Files.createDirectories(folder);
      try {
        try (OutputStream out =
            new BufferedOutputStream(
                Files.newOutputStream(partial, StandardOpenOption.CREATE_NEW))) {
          for (Crl crl : crls) {
            crl.writeDer(out);
          }
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
      deleteOldest();
    } catch (IOException | RuntimeException e) {
      warn("write", file, e);
    }
  }

  private void deleteOldest() throws IOException {
    record Entry(Path file, BasicFileAttributes attributes) {}
    List<Entry> entries = new ArrayList<>();
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(
            folder, file -> OWN_NAME.matcher(file.getFileName().toString()).matches())) {
      for (Path file : files) {
        try {
          entries.add(
              new Entry(
                  file,
                  Files.readAttributes(
                      file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)));
        } catch (NoSuchFileException ignored) {
          // Another writer has just moved or deleted it.
        }
      }
    }
    entries.sort(
        Comparator.comparing((Entry entry) -> entry.attributes().lastModifiedTime()).reversed());
    long bytes = 0;
    for (int i = 0; i < entries.size(); i++) {
      bytes += entries.get(i).attributes().size();
      if (i >= MOST_FILES || bytes > MOST_BYTES) {
        Files.deleteIfExists(entries.get(i).file());
      }
    }
  }

  private Path fileOf(Fetcher.Key key) {
    ByteArrayOutputStream name = new ByteArrayOutputStream();
    name.writeBytes(key.address().toString().getBytes(StandardCharsets.UTF_8));
    name.writeBytes(key.ca() == null ? new byte[0] : key.ca().getEncoded());
    return folder.resolve(Sha256.hex(name.toByteArray()) + ".crl");
  }

  void warnOfUnverified(Fetcher.Key key, String cause) {
    warn("verify one of the CRLs of", fileOf(key), new BadDataException(cause));
  }

  private static void warn(String verb, Path file, Throwable failure) {
    String cause = failure instanceof BadDataException ? failure.getMessage() : failure.toString();
    Fetcher.LOG.warn(
        "Cannot {} {} in revocation.cache_dir: {}",
        verb,
        SafeText.escape(file.toString()),
        SafeText.escape(String.valueOf(cause)));
  }

  /** Makes something of a file's content. */
  interface Reader<T> {
    T read(InputStream in) throws IOException;
  }
}
