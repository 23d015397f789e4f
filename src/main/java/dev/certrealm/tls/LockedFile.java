package dev.certrealm.tls;

import dev.certrealm.input.Password;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** A file and its password, which is kept because each reload needs it. */
record LockedFile(Path path, Password password) {
  LockedFile {
    Objects.requireNonNull(path, "file");
  }

  Stream<Path> files() {
    return password.filesWith(path);
  }
}
