package dev.certrealm.internal.boot;

import dev.certrealm.internal.input.InputException;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.util.HashMap;
import java.util.Map;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ResourceUtils;

/** Turns Spring's locations into paths. Nothing is copied, so a file on disk is still reloaded. */
final class Locations implements Closeable {
  private static final String CLASS_PATH = "classpath:";
  private static final String IN_JAR = "!/";

  private final ResourceLoader resources;
  // Kept open, since a reload of one file reads the others of its unit again.
  private final Map<String, FileSystem> jars = new HashMap<>();

  Locations(ResourceLoader resources) {
    this.resources = resources;
  }

  Path locate(String location) throws InputException {
    if (location.startsWith(CLASS_PATH)) {
      return onClassPath(location);
    } else if (location.startsWith("file:")) {
      try {
        return ResourceUtils.getFile(location).toPath();
      } catch (FileNotFoundException e) {
        throw new InputException("it is not the address of a file", "write file: and a path");
      }
    } else if (location.matches("(?s)[a-zA-Z][\\w*+.-]+:.*")) {
      // The rest is not quoted: after base64: it may be a private key.
      throw new InputException(
          "a location cannot start with " + location.substring(0, location.indexOf(':') + 1),
          "write classpath:, file: or a plain path");
    }
    return Path.of(location);
  }

  private Path onClassPath(String location) throws InputException {
    Resource resource = resources.getResource(location);
    if (!resource.exists()) {
      throw new InputException(
          "cannot open " + location + ": there is no such resource",
          "put it in src/main/resources, or write file: for a file on disk");
    }
    try {
      return resource.isFile() ? resource.getFile().toPath() : inJar(resource.getURI());
    } catch (IOException
        | URISyntaxException
        | IllegalArgumentException
        | FileSystemNotFoundException
        | ProviderNotFoundException e) {
      throw new InputException(
          "cannot open " + location, "put the file on disk, and write file:", e);
    }
  }

  /** In a fat jar the part before the entry is a {@code nested:} address, which Boot can open. */
  private synchronized Path inJar(URI address) throws IOException, URISyntaxException {
    String text = address.getRawSchemeSpecificPart();
    int end = text.lastIndexOf(IN_JAR);
    if (end < 0) {
      return Path.of(address);
    }
    String jar = text.substring(0, end);
    FileSystem entries = jars.get(jar);
    if (entries == null) {
      entries = FileSystems.newFileSystem(Path.of(new URI(jar)));
      jars.put(jar, entries);
    }
    return entries.getPath(new URI(text.substring(end + 1)).getPath());
  }

  @Override
  public synchronized void close() throws IOException {
    for (FileSystem jar : jars.values()) {
      jar.close();
    }
  }
}
