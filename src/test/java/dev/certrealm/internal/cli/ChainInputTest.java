package dev.certrealm.internal.cli;

import static dev.certrealm.support.SettingsFolder.NOW;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.internal.input.InputFiles;
import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.ProxyHeaders;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChainInputTest {
  private static final String PASSWORD = "pass word 1";

  private SettingsFolder folder;
  private TestCertificate bob;
  private Path store;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
    bob = folder.ca().intermediate("CN=Issuer").issue().issue("CN=bob");
    store = folder.resolve("bob.p12");
  }

  @Test
  void dashIsStandardInput() throws IOException {
    assertIsBob(Run.withInput(Files.readAllBytes(bob.writePem(folder.resolve("b"))), check("-")));
  }

  @Test
  void emptyStandardInputIsAMistake() {
    Run.of(check("-")).assertMistake("cannot read standard input: it is empty");
  }

  @Test
  void standardInputHasTheLimitOfAFile() {
    Run.withInput(new byte[InputFiles.MOST_BYTES + 1], check("-")).assertMistake("16 MiB");
  }

  @Test
  void storeOpensWithAPasswordFromAVariable() {
    Terminal terminal = terminal(Map.of("BOB", PASSWORD), question -> Optional.empty());

    assertIsBob(Run.at(terminal, check("--password-env", "BOB", lockedStore())));
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s", "%s\n", "%s\r\n", "\ufeff%s\r\n\r\n"})
  void storeOpensWithTheFirstLineOfAFile(String layout) {
    Path file = folder.write("password.txt", layout.replace("%s", PASSWORD));

    assertIsBob(Run.of(check("--password-file", file, lockedStore())));
  }

  @Test
  void storeOpensWithAPasswordFromThePrompt() {
    List<String> questions = new ArrayList<>();
    Terminal.Prompt prompt =
        question -> {
          questions.add(question);
          return Optional.of(PASSWORD.toCharArray());
        };

    assertIsBob(Run.at(terminal(Map.of(), prompt), check(lockedStore())));
    assertThat(questions).containsExactly("Password for " + store + ": ");
  }

  @Test
  void storeWithAnEmptyPasswordNeedsNoneAndMayComeOnStandardInput() throws IOException {
    assertIsBob(Run.withInput(Files.readAllBytes(bob.writePkcs12(store, "")), check("-")));
  }

  @Test
  void lockedStoreWithNobodyToAskNamesTheOptions() {
    Run.of(check(lockedStore()))
        .assertMistake("bob.p12: it needs a password", "--password-env or --password-file");
  }

  @Test
  void wrongPasswordIsSaidToBeSoAndNotShown() {
    Run run = Run.of(check("--password-file", folder.write("p", "hunter2"), lockedStore()));

    run.assertMistake("bob.p12: the password is wrong");
    assertThat(run.err()).doesNotContain("hunter2");
  }

  @ParameterizedTest
  @CsvSource({
    "--password hunter2, never an argument",
    "--password=hunter2, never an argument",
    "--password-env hunter2, is not set"
  })
  void passwordAsAnArgumentIsRefusedAndNotShown(String words, String explanation) {
    Stream<Object> rest = Stream.of("--json", lockedStore());

    Run run = Run.of(check(Stream.concat(rest, Stream.of(words.split(" ", -1))).toArray()));

    run.assertMistake(explanation);
    assertThat(run.out() + run.err()).doesNotContain("hunter2");
  }

  @Test
  void storeWithSeveralKeysIsNoChainButCanBeInspected() throws Exception {
    KeyStore keys = KeyStore.getInstance("JKS");
    keys.load(null, null);
    char[] password = "changeit".toCharArray();
    for (TestCertificate each : List.of(bob, folder.alice())) {
      X509Certificate[] chain = each.chain().toArray(X509Certificate[]::new);
      keys.setKeyEntry("key" + keys.size(), each.keyPair().getPrivate(), password, chain);
    }
    try (OutputStream out = Files.newOutputStream(store)) {
      keys.store(out, password);
    }
    Path file = folder.write("p", "changeit");

    Run.of(check("--password-file", file, store)).assertMistake("several keys", "'key0'", "'key1'");
    assertThat(Run.of("inspect", "--password-file", file, store).out())
        .contains("CN=bob", "CN=alice");
  }

  @ParameterizedTest
  @EnumSource(ProxyFormat.class)
  void eachProxysHeaderIsReadFromAFileOrAnArgument(ProxyFormat format) {
    Map<String, String> headers = ProxyHeaders.of(format, bob.chain(), "Client", "Client-Chain");
    String named =
        headers.entrySet().stream()
            .map(each -> each.getKey() + ": " + each.getValue() + "\r\n")
            .collect(Collectors.joining());
    Object[] quotedInUtf16 =
        headers.entrySet().stream()
            .map(
                each -> folder.write(each.getKey(), ("'" + each.getValue() + "'").getBytes(UTF_16)))
            .toArray();

    assertIsBob(Run.of(check(headers.values().toArray())));
    assertIsBob(Run.of(check(folder.write("headers.txt", named))));
    assertIsBob(Run.of(check(quotedInUtf16)));
  }

  @Test
  void envoysNearestHopIsTheClientUnlessAnotherIsAskedFor() {
    Path file = folder.write("xfcc", envoy(folder.alice()) + "," + envoy(bob));

    assertIsBob(Run.of(check(file)));
    assertThat(Run.of(check("--envoy-hop", 2, file)).out()).startsWith("authenticated: alice");
    Run.of(check("--envoy-hop", 3, file)).assertMistake("it has no hop 3");
  }

  @Test
  void damagedEnvoyHeaderIsNotReadAsThePemInIt() {
    String header = envoy(folder.alice()) + ",Hash=" + "0".repeat(64);

    Run.of(check(header)).assertMistake("it looks like Envoy's header", "no Cert or Chain");
  }

  @ParameterizedTest
  @ValueSource(strings = {"'xfcc', '%s'", "%s;Subject=\"CN=-----BEGIN CERTIFICATE-----\" 200"})
  void envoyHeaderWithMoreOfItsLogLineIsNotReadAsThePemInIt(String layout) {
    String line = layout.replace("%s", envoy(folder.alice()) + "," + envoy(bob));

    Run.of(check(line)).assertMistake("it looks like Envoy's header");
  }

  @Test
  void fileIsNotTakenForEnvoysHeaderForANameInIt() throws Exception {
    String uri = "urn:doc:1;hash=" + "0".repeat(64);
    X509Certificate carol = folder.ca().client("CN=carol").uri(uri).issue().certificate();
    String printed = "Certificate:\n    URI:" + uri + "\n" + Pem.of(carol);
    List<Path> files = new ArrayList<>();
    files.add(folder.write("carol.der", Pem.der(carol)));
    files.add(folder.write("carol.txt", printed));
    files.add(folder.write("windows.txt", printed.replace("\n", "\r\n").getBytes(UTF_16)));
    for (String type : List.of("JKS", "JCEKS")) {
      KeyStore keys = KeyStore.getInstance(type);
      keys.load(null, null);
      keys.setCertificateEntry("carol", carol);
      files.add(folder.resolve(type));
      try (OutputStream out = Files.newOutputStream(folder.resolve(type))) {
        keys.store(out, PASSWORD.toCharArray());
      }
    }

    for (Path file : files) {
      Run run = Run.of(check("--password-file", folder.write("p", PASSWORD), file));
      assertThat(run.out()).as(run.err()).startsWith("authenticated: carol");
    }
  }

  @Test
  void damagedValueIsNotRepeated() {
    Run run = Run.of(check("-----BEGIN CERTIFICATE-----" + "SECRET".repeat(50)));

    run.assertMistake("cannot read the value given as an argument", "no matching END line");
    assertThat(run.err()).doesNotContain("SECRET");
  }

  private static String envoy(TestCertificate client) {
    return ProxyHeaders.of(ProxyFormat.ENVOY, client.chain()).get("x-forwarded-client-cert");
  }

  private Path lockedStore() {
    return bob.writePkcs12(store, PASSWORD);
  }

  private static Terminal terminal(Map<String, String> environment, Terminal.Prompt prompt) {
    return new Terminal(InputStream.nullInputStream(), environment, prompt);
  }

  private Object[] check(Object... rest) {
    return Stream.concat(
            Stream.of("check", "--ca", folder.resolve("ca.pem"), "--at", NOW), Stream.of(rest))
        .toArray();
  }

  private static void assertIsBob(Run run) {
    assertThat(run.out()).as(run.err()).startsWith("authenticated: bob\n").contains("<- CN=Issuer");
    assertThat(run.status()).isZero();
  }
}
