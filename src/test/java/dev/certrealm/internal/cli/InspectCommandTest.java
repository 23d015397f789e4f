package dev.certrealm.internal.cli;

import static dev.certrealm.support.SettingsFolder.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
  private SettingsFolder folder;
  private int files;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @Test
  void eachCertificateIsDrawnOnceBelowItsIssuerWhateverTheOrder() {
    TestCa issuer = folder.ca().intermediate("CN=Issuer").issue();

    Run run =
        inspect(
            file(issuer.issue("CN=bob")),
            folder.resolve("ca.pem"),
            file(folder.alice()),
            file(issuer.issue("CN=carol")));

    assertThat(run.status()).isZero();
    assertThat(run.out().lines().filter(line -> !line.contains(":") && line.contains("CN=")))
        .containsExactly(
            "CN=Staff CA",
            "+-- CN=Issuer",
            "|   +-- CN=bob",
            "|   `-- CN=carol",
            "`-- CN=alice, UID=a1, OU=Research");
  }

  @Test
  void datesUsagesAndRevocationAddressesAreShown() {
    TestCertificate bob =
        folder
            .ca()
            .client("CN=bob")
            .validity(Instant.parse("2029-01-01T00:00:00Z"), NOW.minusSeconds(1))
            .serialNumber(BigInteger.valueOf(0xabc))
            .keyUsage("digitalSignature")
            .extendedKeyUsage("clientAuth", "1.2.3.4")
            .policies("1.2.3.5")
            .ipAddress("192.0.2.7")
            .extension("1.2.3.6", true, new byte[] {5, 0})
            .crlDistributionPoint("http://ca.example.org/a.crl")
            .ocspResponder("http://ocsp.example.org")
            .issue();

    assertThat(linesOf(inspect(file(bob))))
        .contains(
            "issuer: CN=Staff CA",
            "signed by: unknown: its issuer is not here",
            "serial number: abc",
            "alternative names: IP:192.0.2.7",
            "not before: 2029-01-01T00:00:00Z",
            "not after: 2030-06-01T11:59:59Z",
            "out of date: expired",
            "key usage: digitalSignature",
            "extended key usage: clientAuth",
            "1.2.3.4",
            "policies: 1.2.3.5",
            "other critical: 1.2.3.6",
            "ca: false",
            "crl: http://ca.example.org/a.crl",
            "ocsp: http://ocsp.example.org");
  }

  @Test
  void constraintsOfACaAreShown() throws IOException {
    NameConstraints names =
        new NameConstraints(
            subtree(GeneralName.rfc822Name, ".example.org"),
            subtree(GeneralName.iPAddress, "10.0.0.0/8"));
    TestCa issuer =
        folder
            .ca()
            .intermediate("CN=Issuer")
            .pathLength(0)
            .extension("2.5.29.30", true, names.getEncoded())
            .extension("2.5.29.54", true, new byte[] {2, 1, 3})
            .issue();

    assertThat(linesOf(inspect(issuer.writePem(folder.resolve("issuer.pem")))))
        .contains(
            "ca: true",
            "path length: 0",
            "permitted names: email:.example.org",
            "excluded names: IP:10.0.0.0/255.0.0.0",
            "inhibit any policy: 3")
        .noneMatch(line -> line.startsWith("out of date"));
  }

  @Test
  void eachUserNameIsListedWithASettingThatTakesIt() {
    Path alice = file(folder.alice());
    Map<String, String> offers =
        Map.of(
            "alice@example.org", "username_san: email",
            "alice", "username_rdn_name: CN",
            "a1", "username_rdn_name: UID");

    String out = inspect(alice, folder.resolve("ca.pem")).out();

    assertThat(out).doesNotContain("'Staff CA'");
    offers.forEach(
        (name, setting) -> {
          Path settings =
              folder.write(
                  "c.yml", SettingsFolder.staffRealm("certificate_authorities: ca.pem", setting));
          assertThat(out).contains("'" + name + "' (" + setting + ")");
          assertThat(Run.of("check", "--config", settings, "--at", NOW, alice).out())
              .startsWith("authenticated: " + name + "\n");
        });
  }

  @Test
  void caWithTheIssuersNameAndAnotherKeyIsNotDrawnAsTheIssuer() {
    TestCa namesake = TestCa.root("CN=Staff CA", folder.clock()).issue();

    Run run = inspect(file(folder.alice()), namesake.writePem(folder.resolve("namesake.pem")));

    assertThat(run.out())
        .contains("the signature does not verify with that key", "itself")
        .doesNotContain("`--");
  }

  @Test
  void casThatSignedEachOtherAreBothDrawn() {
    TestCa one = TestCa.root("CN=One", folder.clock()).issue();
    TestCa two = one.intermediate("CN=Two").issue();
    TestCa oneByTwo = two.intermediate("CN=One").keyPair(one.keyPair()).issue();
    String pem =
        Pem.block("CERTIFICATE", Pem.der(two.certificate()))
            + Pem.block("CERTIFICATE", Pem.der(oneByTwo.certificate()));

    assertThat(inspect(folder.write("loop.pem", pem)).out())
        .startsWith("CN=One\n")
        .containsSubsequence("a certificate below", "`-- CN=Two");
  }

  @Test
  void controlCharactersCannotForgeALine() {
    Run run = inspect(file(folder.ca().issue("CN=eve\\0Aca: true\\1B[2J")));

    assertThat(run.out()).contains("eve\\u000aca: true").doesNotContain("\nca", "\u001b");
    assertThat(linesOf(run)).contains("user names: (none)");
  }

  @Test
  void jsonNestsEachCertificateInItsIssuer() {
    Map<String, Object> report =
        inspect("--json", file(folder.ca().issue("CN=bob")), folder.resolve("ca.pem")).json();

    assertThat(report).containsEntry("outcome", "inspected");
    assertThat((List<?>) report.get("certificates"))
        .singleElement()
        .hasFieldOrPropertyWithValue("subject", "CN=Staff CA")
        .extracting("issued", InstanceOfAssertFactories.LIST)
        .singleElement()
        .extracting("subject", "ca", "not_after", "user_names")
        .containsExactly(
            "CN=bob",
            false,
            "2031-06-01T12:00:00Z",
            List.of(Map.of("name", "bob", "setting", "username_rdn_name: CN")));
  }

  @Test
  void fileWithNoCertificateIsAMistake() {
    inspect(folder.alice().writeKeyPem(folder.resolve("a.key"))).assertMistake("a private key");
  }

  private static GeneralSubtree[] subtree(int form, String base) {
    return new GeneralSubtree[] {new GeneralSubtree(new GeneralName(form, base))};
  }

  private Path file(TestCertificate certificate) {
    return certificate.writePem(folder.resolve(files++ + ".pem"));
  }

  private static List<String> linesOf(Run run) {
    return run.out().lines().map(line -> line.strip().replaceAll(" +", " ")).toList();
  }

  private static Run inspect(Object... rest) {
    return Run.of(Stream.concat(Stream.of("inspect", "--at", NOW), Stream.of(rest)).toArray());
  }
}
