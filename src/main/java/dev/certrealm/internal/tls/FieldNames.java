package dev.certrealm.internal.tls;

import dev.certrealm.tls.RestrictedField;
import java.util.List;

/** The words for the fields in {@code trust_restrictions.x509_fields}. */
public final class FieldNames {
  private FieldNames() {}

  /** Returns the fields' names, joined by "or". */
  public static String anyOf(List<RestrictedField> fields) {
    return String.join(" or ", fields.stream().map(FieldNames::of).toList());
  }

  public static String of(RestrictedField field) {
    return switch (field) {
      case OTHER_NAME_COMMON_NAME -> "subjectAltName.otherName.commonName";
      case DNS_NAME -> "subjectAltName.dnsName";
    };
  }
}
