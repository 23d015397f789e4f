package dev.certrealm.internal.principal;

import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.cert.ParsedCertificate;
import java.util.List;

/** The user name is the most specific attribute of one type in the subject. */
final class AttributeName extends NameSource {
  private final String oid;

  AttributeName(String oid) {
    this.oid = oid;
  }

  @Override
  Name find(ParsedCertificate certificate) {
    List<Attribute> found = certificate.subject().attributes(oid);
    return found.isEmpty() ? Name.MISSING : Name.of(found.get(found.size() - 1));
  }

  @Override
  String place() {
    return "the subject's " + AttributeTypes.keywordOf(oid) + " attribute";
  }
}
