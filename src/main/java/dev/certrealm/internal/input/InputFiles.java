package dev.certrealm.internal.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The one place that opens files. It tells a missing, an unreadable and a huge one apart. */
public final class InputFiles {
  /** The most that a certificate, store, settings or role file may hold. */
  public static final int MOST_BYTES = 16 * 1024 * 1024;

  private InputFiles() {}

  public static byte[] read(Path file) throws InputException {
    try {
      return readWithinLimit(file);
    } catch (IOException e) {
      throw explain(file, e).within("cannot open " + file);
    } catch (InputException e) {
      throw e.within("cannot read " + file);
    }
  }

  /** Returns a file's text, whatever its encoding. */
  public static String readText(Path file) throws InputException {
    byte[] bytes = read(file);
    try {
      return Text.decode(bytes, file.toString());
    } catch (InputException e) {
      throw e.within("cannot read " + file);
    }
  }

  /** Returns the rest of a stream as text, and leaves it open. {@code source} names it. */
  public static String readText(InputStream in, String source) throws InputException {
    try {
      return Text.decode(requireWithinLimit(in.readNBytes(MOST_BYTES + 1)), source);
    } catch (IOException e) {
      throw new InputException("cannot read " + source + ": the stream failed", "check it", e);
    } catch (InputException e) {
      throw e.within("cannot read " + source);
    }
  }

  /** Returns a file's bytes. The {@link InputException} says that there are too many. */
  public static byte[] readWithinLimit(Path file) throws IOException, InputException {
    try (InputStream in = Files.newInputStream(file)) {
      // A pipe has no size and a file can grow, so the size is only used to allocate the buffer.
      long size = Files.isRegularFile(file) ? Files.size(file) : 0;
      if (size > MOST_BYTES) {
        throw tooLarge();
      }
      byte[] expected = new byte[(int) size];
      int length = in.readNBytes(expected, 0, expected.length);
      byte[] rest = in.readNBytes(MOST_BYTES + 1 - length);
      if (length == expected.length && rest.length == 0) {
        return expected;
      }
      return requireWithinLimit(
          ByteBuffer.allocate(length + rest.length).put(expected, 0, length).put(rest).array());
    }
  }

  private static InputException tooLarge() {
    return new InputException("it is over the limit of 16 MiB", "check that it is the right file");
  }

  /** Returns a folder's files by name, less hidden ones such as Kubernetes' {@code ..data}. */
  public static List<Path> listFolder(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(entry -> !String.valueOf(entry.getFileName()).startsWith("."))
          .filter(entry -> !Files.isDirectory(entry))
          .sorted()
          .toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Returns the bytes unless they are over the limit. */
  public static byte[] requireWithinLimit(byte[] bytes) throws InputException {
    if (bytes.length > MOST_BYTES) {
      throw tooLarge();
    }
    return bytes;
  }

  /** Says in plain words why a file could not be opened. */
  public static InputException explain(Path file, IOException failure) {
    if (failure instanceof NoSuchFileException) {
      String fact =
          Files.isSymbolicLink(file) ? "it is a link that leads nowhere" : "there is no such file";
      String where = file.isAbsolute() ? "" : ", which leads to " + file.toAbsolutePath();
      return new InputException(fact, "check the path" + where);
    }
    if (Files.isDirectory(file)) {
      return new InputException("it is a folder", "name the files in it");
    }
    if (failure instanceof AccessDeniedException) {
      return new InputException(
          "permission to read it is denied",
          "let the user " + System.getProperty("user.name") + " read it and its folders");
    }
    return new InputException("it is unreadable", "check the path and the disk", failure);
  }
}
