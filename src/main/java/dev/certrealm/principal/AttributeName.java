package dev.certrealm.principal;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.x509.Attribute;
import dev.certrealm.x509.AttributeTypes;
import dev.certrealm.x509.ParsedCertificate;
import java.util.List;

/** The user name is the most specific attribute of one type in the subject. */
final class AttributeName extends NameSource {
  private final String oid;

  AttributeName(String oid) {
    this.oid = oid;
  }

  @Override
  String find(ParsedCertificate certificate) throws FaultException {
    List<Attribute> found = certificate.subject().attributes(oid);
    if (found.isEmpty()) {
      throw unusable(certificate, "is missing");
    }
    Attribute last = found.get(found.size() - 1);
    if (!last.isText()) {
      throw unusable(certificate, "is not text");
    }
    return last.value();
  }

  @Override
  String place() {
    return "the subject's " + AttributeTypes.keywordOf(oid) + " attribute";
  }
}
