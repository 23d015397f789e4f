package dev.certrealm.internal.principal;

import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Where in a certificate a realm finds the user's groups.
 *
 * @param oid the subject attribute whose values they are; null where users have none
 */
public record GroupSource(@Nullable String oid) {
  /** Takes an attribute's name or OID. The result must not be used if this has added a problem. */
  public static GroupSource of(@Nullable String attribute, Problems problems) {
    if (attribute == null || AttributeTypes.isOid(attribute)) {
      return new GroupSource(attribute);
    }
    Optional<String> oid = AttributeTypes.oidOf(attribute);
    if (oid.isEmpty()) {
      problems.add(
          "groups_rdn_name",
          SafeText.quote(attribute) + " is not a known attribute name",
          "give one name such as O or OU, or a dotted OID");
    }
    return new GroupSource(oid.orElse(null));
  }

  /** Returns the groups exactly as the certificate has them, sorted and immutable. */
  public Set<String> groupsIn(ParsedCertificate certificate) {
    if (oid == null) {
      return Set.of();
    }
    Set<String> groups = new TreeSet<>();
    for (Attribute attribute : certificate.subject().attributes(oid)) {
      if (attribute.isText()) {
        groups.add(attribute.value());
      }
    }
    return Collections.unmodifiableSet(groups);
  }
}
