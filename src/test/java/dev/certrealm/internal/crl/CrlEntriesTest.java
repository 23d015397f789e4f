package dev.certrealm.internal.crl;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.bouncycastle.asn1.ASN1EncodableVector;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.Time;
import org.junit.jupiter.api.Test;

/** The packed entries lose nothing, and match whole serial numbers alone. */
class CrlEntriesTest {
  private static final String ISSUER = "ca";
  private static final Date DATE = Date.from(Instant.parse("2030-06-01T12:00:00Z"));

  private static CrlEntries read(byte[] der) throws IOException {
    return CrlEntries.read(new DerInput(new ByteArrayInputStream(der)), der.length);
  }

  private static byte[] entry(BigInteger serial, Date date, Extension... extensions)
      throws IOException {
    ASN1EncodableVector fields = new ASN1EncodableVector();
    fields.add(new ASN1Integer(serial));
    fields.add(new Time(date));
    if (extensions.length > 0) {
      fields.add(new Extensions(extensions));
    }
    return new DERSequence(fields).getEncoded();
  }

  private static boolean lists(CrlEntries entries, BigInteger serial) {
    return entries.find(serial, ISSUER, ISSUER).isPresent();
  }

  @Test
  void manyVariedEntriesComeBackByteForByteAndAreEachFound() throws IOException {
    Random random = new Random(7);
    ByteArrayOutputStream der = new ByteArrayOutputStream();
    Map<BigInteger, Instant> listed = new HashMap<>();
    while (listed.size() < 20_000) {
      BigInteger serial = new BigInteger(1 + random.nextInt(200), random);
      serial = random.nextBoolean() ? serial : serial.negate();
      Instant date = Instant.ofEpochSecond(random.nextLong(4_000_000_000L));
      byte[] padding = new byte[random.nextInt(300)];
      random.nextBytes(padding);
      Extension own = new Extension(new ASN1ObjectIdentifier("1.2.3"), false, padding);
      if (listed.putIfAbsent(serial, date) == null) {
        Date when = Date.from(date);
        der.writeBytes(random.nextBoolean() ? entry(serial, when) : entry(serial, when, own));
      }
    }

    CrlEntries entries = read(der.toByteArray());

    ByteArrayOutputStream again = new ByteArrayOutputStream();
    entries.writeDer(again);
    assertThat(Arrays.mismatch(again.toByteArray(), der.toByteArray())).isEqualTo(-1);
    listed.forEach(
        (serial, date) -> {
          assertThat(entries.find(serial, ISSUER, ISSUER).map(CrlEntries.Entry::date))
              .contains(date.toString());
          for (BigInteger near : List.of(serial.negate(), serial.flipBit(0), serial.flipBit(128))) {
            assertThat(lists(entries, near)).isEqualTo(listed.containsKey(near));
          }
        });
  }

  @Test
  void serialsWithOneHashAreToldApart() throws IOException {
    // A known collision of 32-bit FNV-1a.
    BigInteger one = new BigInteger("costarring".getBytes(US_ASCII));
    BigInteger other = new BigInteger("liquid".getBytes(US_ASCII));
    CrlEntries entries = read(entry(one, DATE));
    assertThat(lists(entries, one)).isTrue();
    assertThat(lists(entries, other)).isFalse();
  }

  @Test
  void paddedSerialIsFound() throws IOException {
    byte[] der = entry(BigInteger.valueOf(0x010005), DATE);
    der[4] = 0;
    assertThat(lists(read(der), BigInteger.valueOf(5))).isTrue();
  }

  @Test
  void unknownCriticalExtensionIsNoted() throws IOException {
    Extension unknown = Extension.create(new ASN1ObjectIdentifier("1.2.3"), true, DERNull.INSTANCE);
    assertThat(read(entry(BigInteger.ONE, DATE, unknown)).unprocessedExtension()).contains("1.2.3");
  }
}
