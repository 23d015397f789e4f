package dev.certrealm.internal.principal;

import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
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
