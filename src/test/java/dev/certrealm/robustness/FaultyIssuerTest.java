package dev.certrealm.robustness;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1TaggedObject;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A CA signs what is ill-formed. The answer must not depend on who has logged in before. */
class FaultyIssuerTest {
  private static final BouncyCastleProvider FAST_SIGNER = new BouncyCastleProvider();

  private final TestCa ca = TestCa.root("CN=Root", TestClock.at(SettingsFolder.NOW)).issue();
  private final X509Certificate sound =
      ca.client("CN=alice, O=Example")
          .email("alice@example.org")
          .validity(Instant.parse("2030-02-01T00:00:00Z"), Instant.parse("2060-02-21T00:00:00Z"))
          .issue()
          .certificate();
  private final PkiAuthenticator warm = ca.authenticator();

  @BeforeEach
  void logInASoundClient() {
    assertThat(warm.authenticate(List.of(sound))).isAuthenticated();
  }

  @Test
  void noChangedByteIsAdmittedForLookingLikeAnEarlierClient() throws GeneralSecurityException {
    List<String> differences = new ArrayList<>();
    int judged = 0;
    for (int at = 0; at < sound.getTBSCertificate().length; at++) {
      for (int mask : new int[] {0x01, 0x03, 0x20, 0x80}) {
        byte[] body = sound.getTBSCertificate();
        body[at] ^= (byte) mask;
        List<X509Certificate> chain;
        try {
          chain = signed(body);
        } catch (CertificateException | RuntimeException refusedByTheJdk) {
          continue;
        }
        judged++;
        if (warm.authenticate(chain) instanceof Authenticated
            && !(ca.authenticator().authenticate(chain) instanceof Authenticated)) {
          differences.add(at + " ^ " + mask + ": " + ca.authenticator().authenticate(chain));
        }
      }
    }
    assertThat(judged).isGreaterThan(500);
    assertThat(differences).isEmpty();
  }

  @Test
  void dayThatNoMonthHasIsMalformed() throws GeneralSecurityException {
    assertThat(warm.authenticate(signedWith("20600221", "20600229"))).isAuthenticated();
    assertThat(warm.authenticate(signedWith("20600221", "20600231")))
        .isRejectedFor(Reason.MALFORMED);
    assertThat(warm.authenticate(signedWith("300201", "300229"))).isRejectedFor(Reason.MALFORMED);
    assertThat(warm.authenticate(signedWith("300201", "000229"))).isAuthenticated();
    assertThat(warm.authenticate(signedWith("20600221", "24000229"))).isAuthenticated();
    assertThat(warm.authenticate(signedWith("20600221", "21000229")))
        .isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void paddedVersionIsMalformed() throws GeneralSecurityException {
    assertThat(warm.authenticate(signedWith("\240\3\2\1\2", "\240\4\2\2\0\2")))
        .isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void strayValueAfterTheExtensionsIsMalformed() throws GeneralSecurityException {
    ASN1Encodable[] fields = ASN1Sequence.getInstance(sound.getTBSCertificate()).toArray();
    ASN1Encodable extensions = ((ASN1TaggedObject) fields[7]).getExplicitBaseObject();
    ASN1Encodable[] wrapped = {extensions, DERNull.INSTANCE};
    fields[7] = new DERTaggedObject(false, 3, new DERSequence(wrapped));

    assertThat(warm.authenticate(signed(Der.of(new DERSequence(fields)))))
        .isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void illFormedKeyParametersAreMalformed() throws GeneralSecurityException {
    X509Certificate rsa = ca.client("CN=bob").keyType(KeyType.RSA_2048).issue().certificate();
    assertThat(warm.authenticate(List.of(rsa))).isAuthenticated();
    // The NULL after rsaEncryption becomes an INTEGER with no content.
    String body =
        new String(rsa.getTBSCertificate(), ISO_8859_1).replace("\1\1\1\5\0", "\1\1\1\2\0");

    assertThat(warm.authenticate(signed(body.getBytes(ISO_8859_1))))
        .isRejectedFor(Reason.MALFORMED);
  }

  private List<X509Certificate> signedWith(String old, String replacement)
      throws GeneralSecurityException {
    byte[] body = sound.getTBSCertificate();
    String fields = new String(Arrays.copyOfRange(body, 4, body.length), ISO_8859_1);
    return signed(sequence(fields.replace(old, replacement).getBytes(ISO_8859_1)));
  }

  private List<X509Certificate> signed(byte[] body) throws GeneralSecurityException {
    Signature signature = Signature.getInstance("SHA256withECDSA", FAST_SIGNER);
    signature.initSign(ca.keyPair().getPrivate());
    signature.update(body);
    ByteArrayOutputStream parts = new ByteArrayOutputStream();
    parts.writeBytes(body);
    parts.writeBytes(Der.of(new AlgorithmIdentifier(X9ObjectIdentifiers.ecdsa_with_SHA256)));
    parts.writeBytes(Der.of(new DERBitString(signature.sign())));
    return List.of(
        (X509Certificate)
            CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(sequence(parts.toByteArray()))));
  }

  /** Wraps 256 bytes or more as they are, where an encoder would mend them. */
  private static byte[] sequence(byte[] content) {
    return ByteBuffer.allocate(4 + content.length)
        .putShort((short) 0x3082)
        .putShort((short) content.length)
        .put(content)
        .array();
  }
}
