package dev.certrealm.config;

import dev.certrealm.internal.config.Host;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where settings came from, and so what their paths and references mean.
 *
 * @param folder where relative paths start
 * @param settings all that the document sets, ours or not, for references to name
 * @param host the framework that holds the settings, if one does
 */
record Origin(
    Path folder,
    boolean isFile,
    Map<String, String> environment,
    SecretSource secrets,
    Map<String, List<Setting>> settings,
    @Nullable Host host) {

  static Origin ofFile(Path file, Map<String, String> environment, SecretSource secrets) {
    Path folder = Objects.requireNonNullElse(file.getParent(), file.getFileSystem().getPath(""));
    return new Origin(folder, true, environment, secrets, Map.of(), null);
  }

  static Origin ofMap(Path folder, Map<String, String> environment, SecretSource secrets) {
    return new Origin(
        Objects.requireNonNull(folder, "folder"), false, environment, secrets, Map.of(), null);
  }

  static Origin ofHost(Host host) {
    return new Origin(Path.of(""), false, Map.of(), setting -> Optional.empty(), Map.of(), host);
  }

  Origin holding(Settings document) {
    // Not distinct(), since the first hash of a record costs the JVM's start some 40 ms.
    Stream<Setting> items =
        document.items().stream().filter(item -> !document.inForce().contains(item));
    return new Origin(
        folder,
        isFile,
        environment,
        secrets,
        Stream.concat(document.inForce().stream(), items)
            .filter(Setting::hasValue)
            .collect(Collectors.groupingBy(Setting::spelling)),
        host);
  }

  Path resolve(String path) throws InputException {
    if (path.contains("-----BEGIN")) {
      throw new InputException(
          "it has PEM text where a path belongs", "save the text in a file, and name that");
    }
    if (path.codePoints().anyMatch(SafeText::isControl)) {
      throw new InputException(
          "the path holds a control character", "write its backslashes as / or double them");
    } else if (path.matches("\".*\"|'.*'")) {
      throw new InputException(
          "the quotes around the path count as part of it here", "remove them");
    }
    try {
      return host == null ? folder.resolve(path) : host.locate(path);
    } catch (InvalidPathException e) {
      throw new InputException(
          "it is not a path here: " + e.getReason(),
          "check it, and that the JVM's locale is a UTF-8 one");
    }
  }

  static String withoutLastLineEnd(String text) {
    return text.replaceFirst("\r?\n\\z", "");
  }

  @Override
  public String toString() {
    return "Origin[" + folder + "]"; // The environment holds secrets.
  }
}
