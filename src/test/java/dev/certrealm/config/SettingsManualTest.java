package dev.certrealm.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** docs/settings.md and the code must agree, in both directions. */
class SettingsManualTest {
  /** Each key table, by the heading that its rows are below. */
  private static final Map<String, KeyTable> TABLES =
      Map.ofEntries(
          Map.entry("Realm keys", RealmKeys.TABLE),
          Map.entry("Other keys", GlobalKeys.TABLE),
          Map.entry("TLS keys", TlsKeys.TABLE));

  private record Row(String heading, String key, String type, String byDefault) {}

  @Test
  void manualHasEveryKeyWithItsTypeAndDefaultAndNoOther() throws IOException {
    List<Row> declared = new ArrayList<>();
    TABLES.forEach(
        (heading, table) -> table.keys().forEach(key -> declared.add(row(heading, key))));

    List<Row> documented = new ArrayList<>();
    sections().forEach((heading, lines) -> documented.addAll(rows(heading, lines)));

    assertThat(documented).isNotEmpty().containsExactlyInAnyOrderElementsOf(declared);
  }

  @Test
  void everyKeyTableOfTheCodeIsComparedHere() {
    Stream<String> constants =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackagesOf(KeyTable.class)
                .stream()
                .flatMap(type -> type.getFields().stream())
                .filter(field -> field.getRawType().isEquivalentTo(KeyTable.class))
                .filter(field -> field.getModifiers().contains(JavaModifier.STATIC))
                .map(field -> field.getFullName());

    assertThat(constants).hasSameSizeAs(TABLES.values());
  }

  private static Row row(String heading, Key<?> key) {
    String byDefault = Objects.requireNonNullElse(key.byDefault(), "");
    return new Row(heading, key.name(), key.type().name(), byDefault);
  }

  private static List<Row> rows(String heading, List<String> lines) {
    List<Row> rows = new ArrayList<>();
    boolean inKeyTable = false;
    for (String line : lines) {
      if (line.startsWith("| key | type | default |")) {
        inKeyTable = true;
      } else if (!line.startsWith("|")) {
        inKeyTable = false;
      } else if (inKeyTable && !line.startsWith("| ---")) {
        String[] cells = line.replace("`", "").split("\\|", -1);
        rows.add(new Row(heading, cells[1].strip(), cells[2].strip(), cells[3].strip()));
      }
    }
    return rows;
  }

  private static Map<String, List<String>> sections() throws IOException {
    Map<String, List<String>> sections = new LinkedHashMap<>();
    String heading = "";
    for (String line : Files.readAllLines(Path.of("docs", "settings.md"))) {
      if (line.startsWith("##")) {
        heading = line.replaceFirst("#+ *", "");
      } else {
        sections.computeIfAbsent(heading, any -> new ArrayList<>()).add(line);
      }
    }
    return sections;
  }
}
