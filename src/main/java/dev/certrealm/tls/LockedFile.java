package dev.certrealm.tls;

import java.nio.file.Path;
import java.util.Objects;

/** A file and its password, which is kept because each reload needs it. */
final class LockedFile {
  private final Path path;
  private final char[] password;

  LockedFile(Path path, char[] password) {
    this.path = Objects.requireNonNull(path, "file");
    this.password = password.clone();
  }

  Path path() {
    return path;
  }

  char[] password() {
    return password;
  }
}
