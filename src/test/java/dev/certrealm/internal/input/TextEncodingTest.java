package dev.certrealm.internal.input;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Settings mean the same in whichever encoding, and with whichever line ends, they were saved. */
class TextEncodingTest {
  private static final Map<String, String> FILES =
      Map.of(
          "a.yml", "realms:\n  büro:\n    order: 1\n    certificate_authorities: ca.pem\n",
          "a.json",
              "{\n\"realms.büro\": {\n\"order\": 1,\n\"certificate_authorities\": \"ca.pem\"}}\n",
          "a.properties", "\n\nrealms.büro.order=1\nrealms.büro.certificate_authorities=ca.pem\n");

  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, false",
    "UTF-16LE, true",
    "UTF-16BE, false",
    "UTF-16BE, true",
    "UTF-32LE, true",
    "UTF-32BE, true"
  })
  void unicodeIsReadWithNoWarning(Charset charset, boolean marked) {
    assertThat(logOfLoadingAll(charset, marked ? "\ufeff" : "")).doesNotContain("UTF-8");
  }

  @Test
  void legacyCodePageIsReadWithAWarningThatNamesTheFile() {
    assertThat(logOfLoadingAll(Charset.forName("windows-1252"), ""))
        .contains(folder.resolve("a.yml") + " is not UTF-8, and is read as windows-1252");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void anyLineEndGivesTheSameSettingsAndLineNumbers(String lineEnd) {
    FILES.forEach(
        (name, text) -> {
          String saved = text.replace("\n", lineEnd);

          assertThat(folder.aliceUnder(folder.write(name, saved))).hasRealm("büro");
          assertThat(folder.onlyProblemOf(folder.write(name, saved.replace("1", "1.5"))).line())
              .hasValue(3);
        });
  }

  @Test
  void utf16AppendedToUtf8IsRefusedAsMixed() throws IOException {
    Path file = folder.write("a.yml", FILES.get("a.yml").getBytes(UTF_8));
    Files.write(file, "    enabled: false\n".getBytes(UTF_16LE), StandardOpenOption.APPEND);

    assertThat(folder.onlyProblemOf(file).message()).contains("it mixes encodings");
  }

  @Test
  void storeGivenAsSettingsIsRefusedAsNotText() {
    Path store = folder.ca().writePkcs12(folder.resolve("trust.p12"), "changeit");

    assertThat(folder.onlyProblemOf(store).message()).contains("it is not text");
  }

  private String logOfLoadingAll(Charset charset, String mark) {
    try (LogCapture log = LogCapture.start()) {
      FILES.forEach(
          (name, text) ->
              assertThat(folder.aliceUnder(folder.write(name, (mark + text).getBytes(charset))))
                  .hasRealm("büro"));
      return log.text();
    }
  }
}
