package dev.certrealm.internal.crl;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;
import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.internal.cert.DerOutput;
import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.ocsp.CertId;
import dev.certrealm.internal.status.DerTime;
import dev.certrealm.internal.status.ExtensionList;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.CrlBuilder;
import dev.certrealm.testing.TestCertificate;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Signature;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.UnaryOperator;
import org.bouncycastle.asn1.ocsp.OCSPResponse;
import org.bouncycastle.asn1.ocsp.ResponseBytes;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.cert.ocsp.OCSPReq;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In a CRL or an OCSP answer, no field can hide another, whatever Bouncy Castle would let by. */
class StrictDecodingTest extends RevocationFixture {
  private static final int SEQUENCE = DerValue.SEQUENCE;
  // The extension 1.2.3, with a NULL for its value.
  private static final String CRITICAL = "300b06022a030101ff04020500";
  private static final String HARMLESS = "300806022a0304020500";

  @ParameterizedTest
  @CsvSource({
    "only CAs and then not, 30068201ff820100",
    "fields out of order, 30068401ff8101ff",
    "a field that does not exist, 30038601ff",
    "two names, 300ea005a003860161a005a003860162",
    "reasons with too much padding, 300483020840",
    "bytes after it, 30000500"
  })
  void crlWithAnIllFormedScopeIsRefused(String fault, String scope) throws IOException {
    // The builder refuses to write these, so they get the OID of a scope afterwards.
    String crl =
        HexFormat.of().formatHex(ca.crl().extension("2.5.29.99", true, hex(scope)).encode());
    Path file = Files.write(folder.resolve("ca.crl"), hex(crl.replace("0603551d63", "0603551d1c")));

    assertThat(onlyProblemOf(() -> RevocationChecker.builder().crls(file).build()).message())
        .as(fault)
        .contains("cannot be decoded");
  }

  @Test
  void crlWithAWellFormedScopeClears() {
    CrlBuilder crl =
        ca.crl().extension(Extension.issuingDistributionPoint.getId(), true, hex("30038101ff"));

    assertThat(under(files(crl)).authenticate(ca.issue("CN=alice").chain()))
        .isAuthenticatedAs("alice");
  }

  @Test
  void repeatedExtensionIsRefused() {
    assertThatIOException()
        .isThrownBy(() -> ExtensionList.of(DerValue.of(value(SEQUENCE, hex(CRITICAL + HARMLESS)))));
  }

  @Test
  void answerIsCheckedAsItWasSent() throws Exception {
    assertThat(aliceWithSingleEndingIn(extensions(HARMLESS))).isAuthenticatedAs("alice");
    assertThat(aliceWithSingleEndingIn(extensions(CRITICAL)))
        .hasMessageContaining("the critical extension '1.2.3'");
  }

  @Test
  void unsignedWrappingMayBeSloppyButNotCutShort() {
    UnaryOperator<byte[]> indefinite =
        der ->
            join(
                hex("3080"), Arrays.copyOfRange(der, 2 + (der[1] & 0x7f), der.length), hex("0000"));

    assertThat(aliceWith(der -> join(der, hex("0d0a")))).isAuthenticated();
    assertThat(aliceWith(indefinite)).isAuthenticated();
    assertThat(aliceWith(StrictDecodingTest::inChunks)).isAuthenticated();
    assertThat(aliceWith(der -> Arrays.copyOf(der, der.length - 1)))
        .isRejectedFor(REVOCATION_UNKNOWN);
    assertThat(aliceWith(der -> hex("30ff"))).hasMessageContaining("is not an OCSP response");
  }

  @Test
  void secondListOfExtensionsInAnAnswerIsNeverPassedOver() throws Exception {
    assertThat(aliceWithSingleEndingIn(extensions(HARMLESS), extensions(CRITICAL)))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("its answer is not an OCSP response");
  }

  @ParameterizedTest
  @CsvSource({
    "491231235959Z, 2049-12-31T23:59:59Z",
    "500101000000Z, 1950-01-01T00:00:00Z",
    "20300601120000Z, 2030-06-01T12:00:00Z",
    "20300601120000.25Z, 2030-06-01T12:00:00.250Z",
    "20300601120000+0130, 2030-06-01T10:30:00Z"
  })
  void dateThatNamesOneInstantIsRead(String text, Instant expected) throws IOException {
    assertThat(DerTime.of(DerValue.of(time(text)))).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"20300231120000Z", "20300601120000", "20300601120000+9900", "Z", ""})
  void dateThatIsImpossibleOrLocalIsRefused(String text) {
    assertThatIOException().isThrownBy(() -> DerTime.of(DerValue.of(time(text))));
  }

  @Test
  void paddedSerialNumberInAnAnswerIsTheSameNumber() throws IOException {
    byte[] id = hex("3012" + "300706052b0e03021a" + "0400" + "0400" + "0203000007");

    assertThat(CertId.of(DerValue.of(id).fields()).serialNumber()).isEqualTo(BigInteger.valueOf(7));
  }

  /** The CA signs a "good" that is put together by hand, since no builder would write it. */
  private AuthenticationResult aliceWithSingleEndingIn(byte[]... tail) {
    return aliceWith(UnaryOperator.identity(), tail);
  }

  private AuthenticationResult aliceWith(UnaryOperator<byte[]> rewrapping, byte[]... tail) {
    ScriptedServer server = closing(new ScriptedServer());
    TestCertificate alice = ca.client("CN=alice").ocspResponder(server.url()).issue();
    server.runs(
        (exchange, request) -> {
          byte[] id = der(new OCSPReq(request).getRequestList()[0].getCertID().toASN1Primitive());
          byte[] now = time("20300601120000Z");
          byte[] single = value(SEQUENCE, id, hex("8000"), now, join(tail));
          byte[] data = value(SEQUENCE, hex("a2020400"), now, value(SEQUENCE, single));
          Signature signer = Signature.getInstance("SHA256withECDSA");
          signer.initSign(ca.keyPair().getPrivate());
          signer.update(data);
          byte[] signature = value(DerValue.BIT_STRING, new byte[1], signer.sign());
          byte[] basic = value(SEQUENCE, data, hex("300a06082a8648ce3d040302"), signature);
          byte[] typed =
              value(SEQUENCE, hex("06092b0601050507300101"), value(DerValue.OCTET_STRING, basic));
          ScriptedServer.send(
              exchange,
              rewrapping.apply(
                  value(SEQUENCE, hex("0a0100"), value(DerValue.CONSTRUCTED_FIELD, typed))));
        });
    return under(fetching(OCSP)).authenticate(alice.chain());
  }

  /** Wraps the answer again as a streaming BER encoder does. */
  private static byte[] inChunks(byte[] der) {
    ResponseBytes typed = OCSPResponse.getInstance(der).getResponseBytes();
    byte[] basic = typed.getResponse().getOctets();
    byte[] open =
        join(
            hex("3080"),
            Arrays.copyOfRange(basic, 2 + (basic[1] & 0x7f), basic.length),
            hex("0000"));
    return join(
        hex("30800a0100a0803080"),
        der(typed.getResponseType()),
        hex("2480"),
        value(DerValue.OCTET_STRING, Arrays.copyOf(open, 50)),
        value(DerValue.OCTET_STRING, Arrays.copyOfRange(open, 50, open.length)),
        new byte[8]);
  }

  private static byte[] extensions(String only) {
    return value(DerValue.CONSTRUCTED_FIELD + 1, value(SEQUENCE, hex(only)));
  }

  private static byte[] time(String text) {
    int tag = text.length() == 13 ? DerValue.UTC_TIME : DerValue.GENERALIZED_TIME;
    return value(tag, text.getBytes(US_ASCII));
  }

  private static byte[] value(int tag, byte[]... parts) {
    return DerOutput.encode(tag, join(parts));
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      joined.writeBytes(part);
    }
    return joined.toByteArray();
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }
}
