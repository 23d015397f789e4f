package dev.certrealm.internal.status;

import static dev.certrealm.internal.cert.DerValue.CONSTRUCTED_FIELD;
import static dev.certrealm.internal.cert.DerValue.PRIMITIVE_FIELD;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;

import dev.certrealm.internal.cert.DerFields;
import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.DistinguishedName;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A distribution point: where a certificate says that its CRLs are (RFC 5280, 4.2.1.13).
 *
 * @param names what a CRL's issuing distribution point must match, as {@link Names} has them
 * @param isIndirect whether the CA has named who issues the CRL
 */
public record CrlPoint(
    Set<String> names,
    List<String> uris,
    List<DistinguishedName> crlIssuers,
    boolean isIndirect,
    int reasons) {
  // A mask of reasons has the first byte of the BIT STRING lowest. Its first bit is not used.
  public static final int ALL_REASONS = 0x807f;

  public static List<CrlPoint> allIn(@Nullable DerValue extension, DistinguishedName issuer)
      throws IOException {
    List<CrlPoint> points = new ArrayList<>();
    if (extension != null) {
      for (DerValue point : extension.children(SEQUENCE)) {
        points.add(of(point.fields(), issuer));
      }
    }
    return List.copyOf(points);
  }

  /** The point that every certificate has without saying so (RFC 5280, end of 6.3.3). */
  static CrlPoint implied(DistinguishedName issuer, Set<String> issuerAlternativeNames) {
    Set<String> names = new HashSet<>(issuerAlternativeNames);
    names.add(Names.of(issuer));
    return new CrlPoint(names, List.of(), List.of(issuer), false, ALL_REASONS);
  }

  public static int reasonsIn(@Nullable DerValue flags) throws IOException {
    if (flags == null) {
      return ALL_REASONS;
    }
    // The first byte counts the bits at the end that are only padding.
    byte[] bits = flags.content();
    if (bits.length == 0 || bits[0] < 0 || bits[0] >= (bits.length == 1 ? 1 : Byte.SIZE)) {
      throw DerValue.notDer();
    }
    bits[bits.length - 1] &= (byte) (0xff << bits[0]);
    byte[] two = Arrays.copyOfRange(bits, 1, 3);
    return (Byte.toUnsignedInt(two[0]) | (Byte.toUnsignedInt(two[1]) << Byte.SIZE)) & ALL_REASONS;
  }

  private static CrlPoint of(DerFields fields, DistinguishedName issuer) throws IOException {
    DerValue nameField = fields.optional(CONSTRUCTED_FIELD);
    int reasons = reasonsIn(fields.optional(PRIMITIVE_FIELD + 1));
    DerValue issuerField = fields.optional(CONSTRUCTED_FIELD + 2);
    fields.end();
    boolean isIndirect = issuerField != null;
    List<DerValue> delegates =
        issuerField == null ? List.of() : issuerField.children(issuerField.tag());
    List<DistinguishedName> crlIssuers =
        isIndirect ? Names.directories(delegates) : List.of(issuer);
    if (nameField == null) {
      return new CrlPoint(Names.of(delegates), List.of(), crlIssuers, isIndirect, reasons);
    }
    DerValue name = nameField.wrapped();
    List<String> uris =
        name.tag() == Names.FULL_NAME ? Names.uris(name.children(Names.FULL_NAME)) : List.of();
    return new CrlPoint(Names.ofPoint(name, crlIssuers), uris, crlIssuers, isIndirect, reasons);
  }
}
