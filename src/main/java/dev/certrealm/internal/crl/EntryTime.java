package dev.certrealm.internal.crl;

import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.status.BadDataException;
import java.util.Locale;

/** A CRL entry's revocation date as a number of six bytes, from which its DER can be made again. */
final class EntryTime {
  static final int PACKED_BYTES = 6;
  private static final int UTC_DIGITS = 12;
  private static final int GENERALIZED_DIGITS = 14;

  private EntryTime() {}

  /** Returns the digits as a number, and the type in the lowest bit (RFC 5280, 4.1.2.5). */
  static long pack(byte[] der, int start, int end) throws BadDataException {
    boolean isGeneralized = start < end && der[start] == DerValue.GENERALIZED_TIME;
    int digits = isGeneralized ? GENERALIZED_DIGITS : UTC_DIGITS;
    boolean isWellFormed =
        start + digits + 3 <= end
            && (isGeneralized || der[start] == DerValue.UTC_TIME)
            && der[start + 1] == digits + 1
            && der[start + 2 + digits] == 'Z';
    long number = 0;
    for (int i = 0; isWellFormed && i < digits; i++) {
      int digit = der[start + 2 + i] - '0';
      isWellFormed = digit >= 0 && digit <= 9;
      number = number * 10 + digit;
    }
    if (!isWellFormed) {
      throw new BadDataException("it has an entry whose date is not in whole seconds of UTC");
    }
    return (number << 1) | (isGeneralized ? 1 : 0);
  }

  static int derLength(long packed) {
    return (isGeneralized(packed) ? GENERALIZED_DIGITS : UTC_DIGITS) + 3;
  }

  static void writeDer(long packed, byte[] to, int start) {
    int length = derLength(packed);
    to[start] = (byte) (isGeneralized(packed) ? DerValue.GENERALIZED_TIME : DerValue.UTC_TIME);
    to[start + 1] = (byte) (length - 2);
    to[start + length - 1] = 'Z';
    long number = packed >> 1;
    for (int at = start + length - 2; at > start + 1; at--) {
      to[at] = (byte) ('0' + number % 10);
      number /= 10;
    }
  }

  /** Lays it out as an {@code Instant} would. An impossible date revokes like any other. */
  static String text(long packed) {
    String digits = String.format(Locale.ROOT, "%014d", packed >> 1);
    if (!isGeneralized(packed)) {
      digits = (digits.charAt(2) < '5' ? "20" : "19") + digits.substring(2);
    }
    return digits.replaceFirst("(....)(..)(..)(..)(..)(..)", "$1-$2-$3T$4:$5:$6Z");
  }

  private static boolean isGeneralized(long packed) {
    return (packed & 1) == 1;
  }
}
