package dev.certrealm.internal.cert;

import static dev.certrealm.internal.cert.DerValue.CONSTRUCTED_FIELD;
import static dev.certrealm.internal.cert.DerValue.PRIMITIVE_FIELD;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.HexFormat;

/** An alternative name, or the base of a name constraint (RFC 5280, 4.2.1.6). */
public sealed interface GeneralName {
  /** The forms that are ASCII text. */
  enum TextForm {
    EMAIL,
    DNS,
    URI
  }

  /** A name in one of those forms. It is not checked, and each byte is one character. */
  record Text(TextForm form, String value) implements GeneralName {}

  /** An IP address or, in a constraint, an address and its mask; in hexadecimal. */
  record IpAddress(String hex) implements GeneralName {}

  /** A directoryName. */
  record Directory(DistinguishedName name) implements GeneralName {}

  /** An otherName. */
  record Other(Attribute attribute) implements GeneralName {
    /** The OID of Microsoft's user principal name. */
    public static final String UPN = "1.3.6.1.4.1.311.20.2.3";
  }

  /** A name in a form that nothing here reads. */
  record Unread(String form) implements GeneralName {}

  static GeneralName of(DerValue name) throws IOException {
    return switch (name.tag()) {
      case CONSTRUCTED_FIELD -> {
        DerFields fields = name.fields(CONSTRUCTED_FIELD);
        String type = fields.next(DerValue.OID).oid();
        DerValue value = fields.next(CONSTRUCTED_FIELD).wrapped();
        fields.end();
        yield new Other(Attribute.of(type, value));
      }
      case PRIMITIVE_FIELD + 1 -> text(TextForm.EMAIL, name);
      case PRIMITIVE_FIELD + 2 -> text(TextForm.DNS, name);
      case CONSTRUCTED_FIELD + 3 -> new Unread("x400Address");
      case CONSTRUCTED_FIELD + 4 -> new Directory(DistinguishedName.of(name.wrapped()));
      case CONSTRUCTED_FIELD + 5 -> new Unread("ediPartyName");
      case PRIMITIVE_FIELD + 6 -> text(TextForm.URI, name);
      case PRIMITIVE_FIELD + 7 -> new IpAddress(HexFormat.of().formatHex(name.content()));
      case PRIMITIVE_FIELD + 8 -> {
        name.oidInContent();
        yield new Unread("registeredID");
      }
      default -> throw DerValue.notDer();
    };
  }

  private static Text text(TextForm form, DerValue name) {
    return new Text(form, new String(name.content(), ISO_8859_1));
  }
}
