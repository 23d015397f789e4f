package dev.certrealm.internal.cert;

import static dev.certrealm.Resigned.EXTENSIONS;
import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Resigned;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DERTaggedObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A CA signs a structure in which one field could hide another, or lift a restriction. */
class MalformedFieldsTest {
  private final TestCa root = TestCa.create(TestClock.create());

  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2.5.29.19 | 30060101ff0201ff                 | a negative path length
          2.5.29.19 | 30090101ff020105020100           | a second path length
          2.5.29.19 | 30060201000101ff                 | the path length first
          2.5.29.15 | 03020886                         | eight unused bits
          2.5.29.15 | 0400                             | a key usage that is no bit string
          2.5.29.37 | 30020500                         | a usage that is no OID
          2.5.29.17 | 30038901ff                       | a name of no form
          2.5.29.17 | 3006a40430023100                 | an empty RDN
          2.5.29.17 | 3006a00406022a03                 | an otherName with no value
          2.5.29.30 | 3000                             | no list of subtrees
          2.5.29.30 | 3002a000                         | an empty list of subtrees
          2.5.29.30 | 300ea1053003820161a1053003820162 | a repeated list of subtrees
          2.5.29.30 | 300ea1053003820161a0053003820162 | the lists of subtrees swapped
          2.5.29.32 | 30023000                         | a policy with no OID
          2.5.29.32 | 300a300806022a0330020500         | a qualifier that is no sequence
          2.5.29.32 | 30073005060380012a               | a padded OID
          2.5.29.36 | 3006800105800100                 | a repeated demand for a policy
          2.5.29.36 | 30038001ff                       | a negative count in policy constraints
          2.5.29.54 | 0201ff                           | a negative count for anyPolicy
          2.5.29.54 | 02020000                         | a padded count
          2.5.29.54 | 0201000500                       | a value after the value
          """)
  void extensionThatDoesNotDecodeRefusesThoughItIsNotCritical(
      String oid, String hex, String fault) {
    TestCa ca =
        root.intermediate("CN=Faulty").extension(oid, false, HexFormat.of().parseHex(hex)).issue();

    assertThat(root.authenticator().authenticate(ca.issue("CN=alice").chain()))
        .as(fault)
        .isRejectedFor(Reason.MALFORMED)
        .hasMessageContaining("'CN=Faulty'");
  }

  @Test
  void uniqueIdentifiersPassInTheirPlace() throws GeneralSecurityException {
    assertThat(logIn(fields -> fields.addAll(EXTENSIONS, List.of(uniqueId(1), uniqueId(2)))))
        .isAuthenticated();
  }

  @Test
  void fieldOutOfPlaceCannotHideTheExtensions() throws GeneralSecurityException {
    assertThat(logIn(fields -> fields.add(uniqueId(1)))).isRejectedFor(Reason.MALFORMED);
    assertThat(logIn(fields -> fields.add(fields.get(EXTENSIONS)))).isRejectedFor(Reason.MALFORMED);
    assertThat(logIn(fields -> fields.add(EXTENSIONS, DERNull.INSTANCE)))
        .isRejectedFor(Reason.MALFORMED);
    assertThat(logIn(fields -> fields.addAll(EXTENSIONS, List.of(uniqueId(2), uniqueId(1)))))
        .isRejectedFor(Reason.MALFORMED);
  }

  private static ASN1Encodable uniqueId(int tag) {
    return new DERTaggedObject(false, tag, new DERBitString(new byte[] {1}));
  }

  private AuthenticationResult logIn(Consumer<List<ASN1Encodable>> change)
      throws GeneralSecurityException {
    X509Certificate alice = Resigned.by(root, root.issue("CN=alice").certificate(), change);
    return root.authenticator().authenticate(List.of(alice));
  }
}
