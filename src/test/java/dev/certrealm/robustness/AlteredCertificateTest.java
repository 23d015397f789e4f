package dev.certrealm.robustness;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import dev.certrealm.x509.Certificates;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;

class AlteredCertificateTest {
  private final TestCa root = TestCa.root("CN=Root", TestClock.at(SettingsFolder.NOW)).issue();

  // Each signature on the path is of another kind, and so takes another way through the code.
  private final List<X509Certificate> chain =
      root.intermediate("CN=Upper")
          .keyType(KeyType.RSA_2048)
          .issue()
          .intermediate("CN=Lower")
          .keyType(KeyType.ED25519)
          .issue()
          .issue("CN=alice")
          .chain();
  private final PkiAuthenticator stranger = root.authenticator();
  private final PkiAuthenticator acquainted = root.authenticator();

  @Property(tries = 600, seed = "5280")
  void changeToASignedByteRejectsEvenAfterTheTrueChainWasAccepted(
      @ForAll("places") int place, @ForAll @IntRange(min = 1, max = 255) int flipped)
      throws CertificateException {
    int position = place % chain.size();
    byte[] der = chain.get(position).getEncoded();
    byte[] signed = chain.get(position).getTBSCertificate();
    int start = new String(der, ISO_8859_1).indexOf(new String(signed, ISO_8859_1));
    der[start + place / chain.size() % signed.length] ^= (byte) flipped;
    Optional<X509Certificate> altered = decode(der);
    Statistics.collect(altered.isPresent());
    Statistics.coverage(decoded -> decoded.check(true).percentage(percent -> percent > 50));

    if (altered.isPresent()) {
      List<X509Certificate> sent = new ArrayList<>(chain);
      sent.set(position, altered.get());
      assertThat(stranger.authenticate(sent)).isRejected();
      assertThat(acquainted.authenticate(chain)).isAuthenticatedAs("alice");
      assertThat(acquainted.authenticate(sent)).isRejected();
    }
  }

  @Provide
  Arbitrary<Integer> places() {
    return Arbitraries.randomValue(random -> random.nextInt(Integer.MAX_VALUE));
  }

  private static Optional<X509Certificate> decode(byte[] der) {
    try {
      return Optional.of(Certificates.read(der).get(0));
    } catch (CertificateException e) {
      return Optional.empty();
    }
  }
}
