package dev.certrealm.tls;

import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.tls.Loopback.connect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.Problem;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.OtherName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RestrictionsTest {
  private final Pki pki = new Pki();
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          trust.subject_name: ["*.prod"]                | true
          trust: {subject_name: [other, "node?.prod"]}  | true
          trust.subject_name: other, node1.prod         | true
          trust.subject_name: /node[0-9]{1,2}\\.prod/   | true
          trust.subject_name: ["*.PROD"]                | false
          trust.subject_name: [node1]                   | false
          trust.subject_name: [subject]                 | false
          trust.subject_name: []                        | false
          """)
  void patternMustMatchAWholeName(String yaml, boolean passes) throws Exception {
    SSLContext server = pki.server().trustRestrictions(file(yaml)).build().sslContext();

    assertThat(
            connect(InsistentClient.sending(withOtherName(pki.ca, "2.5.4.3")), server).succeeded())
        .isEqualTo(passes);
  }

  @Test
  void onlyTheChosenFieldsCount() throws Exception {
    TlsConfig.Builder server = pki.server().trustRestrictions(file("trust.subject_name: ['*']"));
    TestCertificate dns = pki.ca.client("CN=dns").dnsName("node1.prod").issue();

    for (TestCertificate client : List.of(dns, pki.alice, withOtherName(pki.ca, "2.5.4.4"))) {
      assertThat(
              connect(InsistentClient.sending(client), server.build().sslContext())
                  .server()
                  .failure())
          .hasMessageContaining("which has none in subjectAltName.otherName.commonName");
    }
    SSLContext byDns = server.restrictedFields(RestrictedField.DNS_NAME).build().sslContext();
    assertThat(connect(InsistentClient.sending(dns), byDns).succeeded()).isTrue();
    assertThat(
            connect(InsistentClient.sending(withOtherName(pki.ca, "2.5.4.3")), byDns).succeeded())
        .isFalse();
  }

  @Test
  void matchingNameDoesNotMakeUpForAnUntrustedIssuer() throws Exception {
    SSLContext server =
        pki.server().trustRestrictions(file("trust.subject_name: ['*']")).build().sslContext();

    assertThat(
            connect(InsistentClient.sending(withOtherName(pki.otherCa, "2.5.4.3")), server)
                .server()
                .failure())
        .hasMessageContaining("UNTRUSTED_ISSUER");
  }

  @Test
  void serversAreRestrictedToo() throws Exception {
    SSLContext client =
        pki.client()
            .trustRestrictions(file("trust.subject_name: ['*.prod']"))
            .restrictedFields(RestrictedField.DNS_NAME)
            .build()
            .sslContext();

    assertThat(
            connect(client, pki.ca.sslContext(pki.ca.server().dnsName("a.prod").issue()))
                .succeeded())
        .isTrue();
    assertThat(connect(client, pki.ca.serverContext()).client().failure())
        .hasMessageContaining("which has 'localhost'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                                      | it has no trust.subject_name
          trust.subject_names: [a]                                | unknown key
          trust.subject_name:                                     | no pattern
          trust.subject_name: [[a]]                               | no pattern
          trust.subject_name: [/a]                                | does not end with one
          {trust.subject_name: [a], trust: {subject_name: [b]}}   | twice
          """)
  void faultyFileStopsTheStart(String yaml, String cause) throws Exception {
    Problem problem = onlyProblemOf(pki.server().trustRestrictions(file(yaml))::build);

    assertThat(problem.setting()).isEqualTo("ssl.api.trust_restrictions.path");
    assertThat(problem.message()).contains("restrictions.yml", cause);
  }

  @Test
  void restrictionsWithoutVerificationAreAnError() throws Exception {
    TlsConfig.Builder server =
        pki.server()
            .verificationMode(VerificationMode.NONE)
            .trustRestrictions(file("trust.subject_name: [a]"));

    assertThat(onlyProblemOf(server::build).message()).contains("restricts nothing");
  }

  private Path file(String yaml) throws IOException {
    return Files.writeString(folder.resolve("restrictions.yml"), yaml);
  }

  private static TestCertificate withOtherName(TestCa issuer, String type) throws IOException {
    OtherName name = new OtherName(new ASN1ObjectIdentifier(type), new DERUTF8String("node1.prod"));
    byte[] names = new GeneralNames(new GeneralName(GeneralName.otherName, name)).getEncoded();
    return issuer.client("CN=subject").extension("2.5.29.17", false, names).issue();
  }
}
