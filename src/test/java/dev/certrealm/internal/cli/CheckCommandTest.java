package dev.certrealm.internal.cli;

import static dev.certrealm.support.SettingsFolder.NOW;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
  private SettingsFolder folder;
  private Path settings;
  private Path alice;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
    TestCa.root("CN=Guest CA", folder.clock()).issue().writePem(folder.resolve("guests.pem"));
    settings =
        folder.write(
            "certrealm.yml",
            """
            realms.guests.certificate_authorities: guests.pem
            realms.staff.certificate_authorities: ca.pem
            """);
    alice = folder.alice().writePem(folder.resolve("alice.pem"));
  }

  @Test
  void goodClientPrintsTheUserAndThePathAndExitsZero() {
    Run run = check(NOW, alice);

    assertThat(run.status()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(run.out())
        .isEqualTo(
            """
            authenticated: alice
              realm:       staff
              roles:       (none)
              valid until: 2031-06-01T12:00:00Z
              path:        CN=alice, UID=a1, OU=Research
                           <- CN=Staff CA
            """);
  }

  @Test
  void rejectedClientPrintsEachRealmsReasonAndExitsOne() {
    Run run = check("2032-01-01", alice);

    assertThat(run.status()).isOne();
    assertThat(run.out())
        .startsWith("rejected: EXPIRED\n")
        .containsSubsequence(
            "realm guests: UNTRUSTED_ISSUER",
            "realm staff: EXPIRED",
            "expired at 2031-06-01T12:00:00Z",
            "closest path: CN=alice",
            "<- CN=Staff CA");
  }

  @Test
  void jsonOfAGoodClientHasTheDocumentedFields() {
    Run run = check(NOW, "--json", alice);

    assertThat(run.status()).isZero();
    assertThat(run.json())
        .containsEntry("outcome", "authenticated")
        .containsEntry("principal", "alice")
        .containsEntry("realm", "staff")
        .containsEntry("roles", List.of())
        .containsEntry("valid_until", "2031-06-01T12:00:00Z")
        .containsEntry("path", List.of("CN=alice, UID=a1, OU=Research", "CN=Staff CA"));
    assertThat(run.json().get("metadata"))
        .extracting("pki_issuer_dn", "pki_san_email")
        .containsExactly("CN=Staff CA", List.of("alice@example.org"));
  }

  @Test
  void jsonOfARejectedClientHasEachRefusal() {
    Run run = check("2032-01-01", "--json", alice);
    Map<String, Object> report = run.json();

    assertThat(run.status()).isOne();
    assertThat(report).containsEntry("outcome", "rejected").containsEntry("reason", "EXPIRED");
    assertThat((List<?>) report.get("refusals"))
        .extracting("realm", "reason")
        .containsExactly(tuple("guests", "UNTRUSTED_ISSUER"), tuple("staff", "EXPIRED"));
    assertThat((List<?>) report.get("refusals"))
        .last()
        .extracting("message", "path")
        .containsExactly(
            report.get("message"), List.of("CN=alice, UID=a1, OU=Research", "CN=Staff CA"));
  }

  @Test
  void jsonOfAMistakeIsStillOneObject() {
    Run run = check(NOW, "--json", folder.resolve("absent.pem"));

    run.assertMistake("absent.pem", "there is no such file");
    assertThat(run.json()).isEqualTo(Map.of("outcome", "error", "message", run.err().strip()));
  }

  @Test
  void jsonIsAsciiAndKeepsAnAwkwardName() {
    Path file = folder.ca().issue("CN=Zoë \\\"李\\\"").writePem(folder.resolve("zoe.pem"));

    Run run = check(NOW, "--json", file);

    assertThat(run.out()).matches("\\p{ASCII}+");
    assertThat(run.json()).containsEntry("principal", "Zoë \"李\"");
  }

  @Test
  void controlCharactersInASubjectCannotForgeALineOfTheReport() {
    TestCertificate eve = folder.ca().issue("CN=eve\\0Aauthenticated: admin\\1B[2J");

    Run run = check(NOW, eve.writePem(folder.resolve("eve.pem")));

    assertThat(run.out())
        .startsWith("rejected: NO_PRINCIPAL")
        .contains("eve\\u000aauthenticated")
        .doesNotContain("\nauthenticated", "\u001b");
  }

  @ParameterizedTest
  @CsvSource({
    "2030-06-01T10:59:59Z, rejected: NOT_YET_VALID",
    "2030-06-01T11:00:00Z, authenticated: alice",
    "2031-06-01, authenticated: alice",
    "2031-06-01T14:00:00+02:00, authenticated: alice",
    "2031-06-01T14:00:01+02:00, rejected: EXPIRED"
  })
  void clientIsJudgedAtTheGivenTime(String at, String outcome) {
    assertThat(check(at, alice).out()).startsWith(outcome);
  }

  @Test
  void severalFilesMakeOneChain() {
    TestCa issuer = folder.ca().intermediate("CN=Issuer").issue();
    Path bob = folder.write("bob.der", Pem.der(issuer.issue("CN=bob").certificate()));

    assertThat(check(NOW, bob).status()).isOne();
    assertThat(check(NOW, bob, issuer.writePem(folder.resolve("issuer.pem"))).status()).isZero();
  }

  @Test
  void keyGivenForTheCertificateIsAMistakeAndNoRejection() {
    Run run = check(NOW, folder.alice().writeKeyPem(folder.resolve("alice.key")));

    run.assertMistake("alice.key", "it holds a private key");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void badSettingsAreAMistake() {
    folder.write("certrealm.yml", staffRealm("certificate_authorites: ca.pem"));

    check(NOW, alice).assertMistake("did you mean certificate_authorities? (line 3)");
  }

  private Run check(Object at, Object... rest) {
    return Run.of(
        Stream.concat(Stream.of("check", "--config", settings, "--at", at), Stream.of(rest))
            .toArray());
  }
}
