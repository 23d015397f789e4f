package dev.certrealm.principal;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.x509.DistinguishedName.Attribute;
import dev.certrealm.x509.ParsedCertificate;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.OtherName;

/** The user name is the first subject alternative name of one kind. */
final class AlternativeName extends NameSource {
  private static final String UPN_OID = "1.3.6.1.4.1.311.20.2.3";

  private final SanKind kind;

  AlternativeName(SanKind kind) {
    this.kind = kind;
  }

  @Override
  String find(ParsedCertificate certificate) throws FaultException {
    return switch (kind) {
      case EMAIL -> first(certificate, GeneralName.rfc822Name);
      case DNS -> first(certificate, GeneralName.dNSName);
      case URI -> first(certificate, GeneralName.uniformResourceIdentifier);
      case UPN -> firstUpn(certificate);
    };
  }

  private String first(ParsedCertificate certificate, int tag) throws FaultException {
    List<String> names = certificate.alternativeNames(tag);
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
    for (GeneralName name : certificate.extensions().alternativeNames()) {
      if (name.getTagNo() != GeneralName.otherName) {
        continue;
      }
      try {
        OtherName other = OtherName.getInstance(name.getName());
        if (other.getTypeID().getId().equals(UPN_OID)) {
          Attribute upn = Attribute.of(UPN_OID, other.getValue());
          if (!upn.isText()) {
            throw unusable(certificate, "is not text");
          }
          return upn.value();
        }
      } catch (IOException | RuntimeException e) {
        throw unusable(certificate, "cannot be decoded");
      }
    }
    throw unusable(certificate, "is missing");
  }

  @Override
  String place() {
    return "the subject alternative name of the kind " + kind.name().toLowerCase(Locale.ROOT);
  }
}
