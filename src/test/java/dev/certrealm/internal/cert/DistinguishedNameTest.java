package dev.certrealm.internal.cert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.certrealm.Der;
import java.io.IOException;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERSet;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each way to compare two names, asked directly: in a map, the hash would hide a wrong equals. */
class DistinguishedNameTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          CN=admin          | CN=ADMIN           | true
          CN=admin          | CN=ad\\1Fmin       | true
          CN=admin          | CN=ad\\7Fmin       | true
          CN=admin          | CN=bob             | false
          CN=admin, O=Staff | O=Staff            | false
          # Bytes that are not UTF-8 are neither each other, nor their Latin-1 letter.
          CN=#0c01e4        | CN=#0c01e5         | false
          CN=#0c01e4        | CN=ä               | false
          # An OCTET STRING, and the text that shows it.
          CN=#040161        | CN=040161          | false
          """)
  void everyComparisonAgrees(X500Principal one, X500Principal other, boolean same)
      throws IOException {
    DistinguishedName first = DistinguishedName.of(one.getEncoded());
    DistinguishedName second = DistinguishedName.of(other.getEncoded());

    assertThat(first.equals(second)).isEqualTo(same);
    assertThat(second.equals(first)).isEqualTo(same);
    assertThat(first.compareTo(second) == 0).isEqualTo(same);
    assertThat(first.comparable().equals(second.comparable())).isEqualTo(same);
    assertThat(DistinguishedName.isSame(one, other)).isEqualTo(same);
  }

  @Test
  void namesWithAnEmptyRdnStillDiffer() {
    assertThat(DistinguishedName.isSame(afterEmptyRdn("alice"), afterEmptyRdn("bob"))).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"CN=a, OU=b, O=c | true", "OU=b, O=c | true", "O=c | false", "OU=x, O=c | false"})
  void subtreeHoldsItsBaseAndWhatIsBelow(X500Principal given, boolean within) throws IOException {
    DistinguishedName base = DistinguishedName.of(new X500Principal("OU=b, O=c").getEncoded());
    DistinguishedName name = DistinguishedName.of(given.getEncoded());

    assertThat(name.isWithin(base)).isEqualTo(within);
    assertThat(name.mayBeWithin(base)).isEqualTo(within);
  }

  @Test
  void attributeWithASecondValueIsNotRead() {
    ASN1Encodable[] fields = {BCStyle.CN, new DERUTF8String("alice"), new DERUTF8String("admin")};
    byte[] der = Der.of(new DERSequence(new DERSet(new DERSequence(fields))));

    assertThatIOException().isThrownBy(() -> DistinguishedName.of(der));
  }

  private static X500Principal afterEmptyRdn(String commonName) {
    ASN1Encodable[] rdns = {new DERSet(), Der.rdn(BCStyle.CN, commonName)};
    return new X500Principal(Der.of(new DERSequence(rdns)));
  }
}
