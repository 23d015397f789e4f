package dev.certrealm.internal.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.internal.config.DeclaredKey;
import dev.certrealm.internal.input.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Holds the metadata that editors read to the key tables, and to the manual's words for them. */
class EditorMetadataTest {
  private static final String NAME = "spring-configuration-metadata.json";
  private static final Path KEPT = Path.of("src/main/resources/META-INF", NAME);
  private static final Path MADE = Path.of("target", NAME);
  private static final Map<String, String> HEADINGS =
      Map.of("realms", "## Realm keys", "ssl", "## TLS keys", "", "## Other keys");

  @Test
  void metadataHasEveryKey() throws IOException {
    List<String> manual = Files.readAllLines(Path.of("docs/settings.md"));
    List<String> properties = new ArrayList<>();
    properties.add(section("realms", "The realms, by name."));
    properties.add(section("ssl", "The TLS contexts, by name."));
    for (DeclaredKey key : DeclaredKey.ALL.get().get()) {
      properties.add(property(key, manual));
    }
    String made = "{\"properties\": [\n  " + String.join(",\n  ", properties) + "\n]}\n";
    Files.writeString(MADE, made);

    assertThat(KEPT).as("after a change to the keys, copy %s to %s", MADE, KEPT).hasContent(made);
  }

  private static String section(String name, String description) {
    return Json.write(entry(name, "java.util.Map<java.lang.String,java.lang.Object>", description));
  }

  private static String property(DeclaredKey key, List<String> manual) {
    String prefix = key.namespace().isEmpty() ? "" : key.namespace() + ".*.";
    Map<String, Object> property =
        entry(prefix + BootKeys.dashed(key.name()), typeOf(key), meaningOf(key, manual));
    if (key.byDefault() != null) {
      property.put("defaultValue", key.name().equals("token.enabled") ? "false" : key.byDefault());
    }
    return Json.write(property);
  }

  private static Map<String, Object> entry(String name, String type, String description) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("name", "certrealm." + name);
    entry.put("type", type);
    entry.put("description", description);
    return entry;
  }

  private static String typeOf(DeclaredKey key) {
    return switch (key.type()) {
      case "boolean" -> "java.lang.Boolean";
      case "integer", "count" -> "java.lang.Integer";
      case "duration" -> "java.time.Duration";
      case "list", "hosts", "paths", "paths or URLs" -> "java.util.List<java.lang.String>";
      default -> "java.lang.String";
    };
  }

  private static String meaningOf(DeclaredKey key, List<String> manual) {
    String row =
        manual.stream()
            .dropWhile(line -> !line.equals(HEADINGS.get(key.namespace())))
            .filter(line -> line.startsWith("| `" + key.name() + "` |"))
            .findFirst()
            .orElseThrow();
    String meaning = row.split("\\|", -1)[4].strip().replaceAll("\\[(.*?)]\\(.*?\\)", "$1");
    return BootKeys.respell(meaning.replace("`", "")) + ".";
  }
}
