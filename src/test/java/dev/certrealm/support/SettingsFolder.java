package dev.certrealm.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;

/** A folder that holds {@code ca.pem}, and loads the settings that a test writes beside it. */
public final class SettingsFolder {
  /** Where the clock starts. */
  public static final Instant NOW = Instant.parse("2030-06-01T12:00:00Z");

  private final TestClock clock = TestClock.at(NOW);
  private final TestCa ca = TestCa.root("CN=Staff CA", clock).issue();
  private final TestCertificate alice =
      ca.client("CN=alice, UID=a1, OU=Research").email("alice@example.org").issue();
  private final PkiConfig.Loader loader = PkiConfig.loader().clock(clock).environment(Map.of());
  private final Path folder;

  /** Takes an empty folder, such as a {@code @TempDir}. */
  public SettingsFolder(Path folder) {
    this.folder = folder;
    ca.writePem(folder.resolve("ca.pem"));
  }

  /** Returns YAML for the realm "staff", with these lines as its own from line 3 on. */
  public static String staffRealm(String... lines) {
    return String.join("\n", lines)
        .lines()
        .map(line -> "    " + line + "\n")
        .collect(Collectors.joining("", "realms:\n  staff:\n", ""));
  }

  public TestClock clock() {
    return clock;
  }

  /** Returns the CA in {@code ca.pem}. */
  public TestCa ca() {
    return ca;
  }

  /** Returns the CA's client {@code CN=alice, UID=a1, OU=Research}, alice@example.org. */
  public TestCertificate alice() {
    return alice;
  }

  /** Returns the loader that every load here uses. Its environment starts empty. */
  public PkiConfig.Loader loader() {
    return loader;
  }

  public Path resolve(String name) {
    return folder.resolve(name);
  }

  public Path write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  public Path write(String name, byte[] bytes) {
    try {
      Files.createDirectories(resolve(name).getParent());
      return Files.write(resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Saves the text as {@code certrealm.yml}, and loads it. */
  public PkiConfig load(String yaml) {
    return loader.load(write("certrealm.yml", yaml));
  }

  public AuthenticationResult aliceUnder(String yaml) {
    return authenticateAlice(load(yaml));
  }

  public AuthenticationResult aliceUnder(Path file) {
    return authenticateAlice(loader.load(file));
  }

  public AuthenticationResult aliceUnder(Map<String, ?> settings) {
    return authenticateAlice(loader.load(settings, folder));
  }

  public ConfigurationException failureOf(String yaml) {
    return Failures.failureOf(() -> load(yaml));
  }

  public Problem onlyProblemOf(String yaml) {
    return Failures.onlyProblemOf(() -> load(yaml));
  }

  public Problem onlyProblemOf(Path file) {
    return Failures.onlyProblemOf(() -> loader.load(file));
  }

  private AuthenticationResult authenticateAlice(PkiConfig config) {
    try (config) {
      return config.authenticator().authenticate(alice.chain());
    }
  }
}
