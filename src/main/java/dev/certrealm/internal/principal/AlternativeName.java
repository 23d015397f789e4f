package dev.certrealm.internal.principal;

import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.GeneralName;
import dev.certrealm.internal.cert.GeneralName.TextForm;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.principal.SanKind;
import java.net.URI;
import java.util.List;
import java.util.Locale;

/** The user name is the first subject alternative name of one kind. */
final class AlternativeName extends NameSource {

  private final SanKind kind;

  AlternativeName(SanKind kind) {
    this.kind = kind;
  }

  @Override
  String find(ParsedCertificate certificate) throws FaultException {
    return switch (kind) {
      case EMAIL -> first(certificate, TextForm.EMAIL);
      case DNS -> first(certificate, TextForm.DNS);
      case URI -> first(certificate, TextForm.URI);
      case UPN -> firstUpn(certificate);
    };
  }

  private String first(ParsedCertificate certificate, TextForm form) throws FaultException {
    List<String> names = certificate.alternativeNames(form);
    if (names.isEmpty()) {
      throw unusable(certificate, "is missing");
    }
    // These forms are IA5Strings. Other bytes have no agreed meaning, and so name nobody.
    if (names.get(0).chars().anyMatch(character -> character > 0x7f)) {
      throw unusable(certificate, "is not ASCII");
    }
    return names.get(0);
  }

  private String firstUpn(ParsedCertificate certificate) throws FaultException {
    List<Attribute> names = certificate.otherNames(GeneralName.Other.UPN);
    if (names.isEmpty()) {
      throw unusable(certificate, "is missing");
    } else if (!names.get(0).isText()) {
      throw unusable(certificate, "is not text");
    }
    return names.get(0).value();
  }

  @Override
  String place() {
    return "the subject alternative name of the kind " + kind.name().toLowerCase(Locale.ROOT);
  }
}
