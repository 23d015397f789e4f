package dev.certrealm.internal.cert;

import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;

/** The bits of the key usage extension (RFC 5280, 4.2.1.3). */
public enum KeyUsage {
  DIGITAL_SIGNATURE(0, "digitalSignature"),
  NON_REPUDIATION(1, "nonRepudiation"),
  KEY_ENCIPHERMENT(2, "keyEncipherment"),
  DATA_ENCIPHERMENT(3, "dataEncipherment"),
  KEY_AGREEMENT(4, "keyAgreement"),
  KEY_CERT_SIGN(5, "keyCertSign"),
  CRL_SIGN(6, "cRLSign"),
  ENCIPHER_ONLY(7, "encipherOnly"),
  DECIPHER_ONLY(8, "decipherOnly");

  private final int bit;
  private final String rfcName;

  KeyUsage(int bit, String rfcName) {
    this.bit = bit;
    this.rfcName = rfcName;
  }

  static Set<KeyUsage> setIn(DerValue bits) throws IOException {
    bits.requireTag(DerValue.BIT_STRING);
    // The first byte counts the bits at the end that are only padding.
    int unused = bits.length() == 0 ? -1 : bits.contentAt(0);
    int count = (bits.length() - 1) * Byte.SIZE - unused;
    if (unused < 0 || unused >= Byte.SIZE || count < 0) {
      throw DerValue.notDer();
    }
    Set<KeyUsage> usages = EnumSet.noneOf(KeyUsage.class);
    for (KeyUsage usage : values()) {
      if (usage.bit < count
          && (bits.contentAt(1 + usage.bit / 8) & (0x80 >> (usage.bit % 8))) != 0) {
        usages.add(usage);
      }
    }
    return usages;
  }

  public int bit() {
    return bit;
  }

  @Override
  public String toString() {
    return rfcName;
  }
}
