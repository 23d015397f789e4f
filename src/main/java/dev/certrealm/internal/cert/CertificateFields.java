package dev.certrealm.internal.cert;

import static dev.certrealm.internal.cert.DerValue.BIT_STRING;
import static dev.certrealm.internal.cert.DerValue.BOOLEAN;
import static dev.certrealm.internal.cert.DerValue.CONSTRUCTED_FIELD;
import static dev.certrealm.internal.cert.DerValue.INTEGER;
import static dev.certrealm.internal.cert.DerValue.OCTET_STRING;
import static dev.certrealm.internal.cert.DerValue.OID;
import static dev.certrealm.internal.cert.DerValue.PRIMITIVE_FIELD;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.security.cert.CertificateParsingException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a certificate (RFC 5280, 4.1). The JDK has accepted it, but passes over fields that
 * are out of place, so its structure is checked again here.
 *
 * @param signed the part that the signature covers
 * @param extensions by OID, in the certificate's order
 */
record CertificateFields(
    DerValue signed,
    DerValue algorithm,
    DerValue signature,
    DerValue issuer,
    DerValue subject,
    DerValue keyInfo,
    Map<String, Extension> extensions) {

  /** One extension; {@code value} is the OCTET STRING around its content. */
  record Extension(boolean isCritical, DerValue value) {}

  static CertificateFields of(byte[] der) throws IOException, CertificateParsingException {
    DerValue whole = DerValue.of(der);
    DerFields parts = whole.fields();
    DerValue signed = parts.next(SEQUENCE);
    DerValue algorithm = parts.next(SEQUENCE);
    DerValue signature = parts.next(BIT_STRING);
    parts.end();
    if (signature.length() == 0 || signature.contentAt(0) != 0) {
      throw new CertificateParsingException("its signature is not a whole number of bytes");
    }

    DerFields fields = signed.fields();
    int version = versionIn(fields.optional(CONSTRUCTED_FIELD));
    fields.next(INTEGER).integer();
    // The bytes outside the signature must have only one valid encoding. Otherwise anyone could
    // change a certificate's fingerprint and keep it valid.
    if (!fields.next(SEQUENCE).hasSameBytesAs(algorithm)
        || !whole.hasShortestLength()
        || !signed.hasShortestLength()
        || !signature.hasShortestLength()) {
      throw new CertificateParsingException(
          "it is not in DER, or names its signature algorithm in two ways");
    }
    DerValue issuer = fields.next(SEQUENCE);
    DerFields validity = fields.next(SEQUENCE).fields();
    requireRealDay(validity.nextOfAnyType());
    requireRealDay(validity.nextOfAnyType());
    validity.end();
    DerValue subject = fields.next(SEQUENCE);
    DerValue keyInfo = fields.next(SEQUENCE);
    if (version >= 2) {
      // The unique identifiers of the issuer and the subject, which nothing reads.
      fields.optional(PRIMITIVE_FIELD + 1);
      fields.optional(PRIMITIVE_FIELD + 2);
    }
    DerValue extensions = version == 3 ? fields.optional(CONSTRUCTED_FIELD + 3) : null;
    if (fields.optionalLast() != null) {
      throw new CertificateParsingException(
          "it has a field that is out of place in version " + version);
    }
    return new CertificateFields(
        signed,
        algorithm,
        signature,
        issuer,
        subject,
        keyInfo,
        extensions == null ? Map.of() : extensionsIn(extensions.wrapped()));
  }

  private static int versionIn(@Nullable DerValue field)
      throws IOException, CertificateParsingException {
    int version = field == null ? 0 : field.wrapped().requireTag(INTEGER).count();
    if (version > 2) {
      throw new CertificateParsingException("its version is not 1, 2 or 3");
    }
    return version + 1;
  }

  /** The JDK checks the rest of a time, but takes 31 February for a day in March. */
  private static void requireRealDay(DerValue time) throws CertificateParsingException {
    String digits = new String(time.content(), ISO_8859_1);
    if (time.tag() == DerValue.UTC_TIME) {
      digits = (digits.charAt(0) < '5' ? "20" : "19") + digits;
    }
    int year = Integer.parseInt(digits, 0, 4, 10);
    int month = Integer.parseInt(digits, 4, 6, 10);
    int day = Integer.parseInt(digits, 6, 8, 10);
    // Not YearMonth.isValidDay, whose class is slow to load.
    if (day < 1 || day > LocalDate.of(year, month, 1).lengthOfMonth()) {
      throw new CertificateParsingException(
          "its validity names a day that " + YearMonth.of(year, month) + " lacks");
    }
  }

  private static Map<String, Extension> extensionsIn(DerValue sequence)
      throws IOException, CertificateParsingException {
    Map<String, Extension> extensions = new LinkedHashMap<>();
    for (DerFields each = sequence.fields(); each.hasNext(); ) {
      DerFields parts = each.nextOfAnyType().fields();
      String type = parts.next(OID).oid();
      DerValue flag = parts.optional(BOOLEAN);
      Extension extension = new Extension(flag != null && flag.isTrue(), parts.next(OCTET_STRING));
      parts.end();
      if (extensions.put(type, extension) != null) {
        throw new CertificateParsingException("its extension " + type + " is repeated");
      }
    }
    return extensions;
  }
}
