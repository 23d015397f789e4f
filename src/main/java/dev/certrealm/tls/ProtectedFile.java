package dev.certrealm.tls;

import dev.certrealm.internal.input.Password;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** A file and its password, which is kept because each reload needs it. */
record ProtectedFile(Path path, Password password) {
  ProtectedFile {
    Objects.requireNonNull(path, "file");
  }

  Stream<Path> files() {
    return password.filesWith(path);
  }
}
