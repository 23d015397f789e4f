package dev.certrealm.internal.input;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A password, which is read again with its store where it is kept in a file. */
public final class Password {
  /** The password of what has none. */
  public static final Password NONE = of(new char[0]);

  private final List<Path> files;
  private final Source source;

  /** Takes the files that the source reads. */
  public Password(List<Path> files, Source source) {
    this.files = List.copyOf(files);
    this.source = source;
  }

  /** Returns a password that never changes. The array is copied. */
  public static Password of(char[] characters) {
    char[] copy = characters.clone();
    return new Password(List.of(), copy::clone);
  }

  /** Returns it as it is now. */
  public char[] read() throws InputException {
    return source.read();
  }

  /** Returns the file that this password opens, and the files that the password is read from. */
  public Stream<Path> filesWith(Path locked) {
    return Stream.concat(Stream.of(locked), files.stream());
  }

  /** Reads a password. */
  public interface Source {
    /** Returns a new array. */
    char[] read() throws InputException;
  }
}
