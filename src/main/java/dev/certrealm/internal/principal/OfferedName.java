package dev.certrealm.internal.principal;

import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.principal.SanKind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * A user name that a certificate has to offer.
 *
 * @param setting what a realm needs to take it, as in {@code username_san: upn}
 */
public record OfferedName(String name, String setting) {
  // These say where a subject is, and never who.
  private static final Set<String> PLACES = Set.of("C", "ST", "L", "STREET", "DC");

  /** Returns the alternative names by kind, then the subject's, the most specific first. */
  public static List<OfferedName> in(ParsedCertificate certificate) {
    List<OfferedName> offered = new ArrayList<>();
    for (SanKind kind : SanKind.values()) {
      String setting = "username_san: " + kind.name().toLowerCase(Locale.ROOT);
      List<Name> names = AlternativeName.allOf(kind, certificate);
      for (int i = 0; i < names.size(); i++) {
        offer(names.get(i), i == 0 ? setting : setting + " with a username_pattern", offered);
      }
    }
    List<Attribute> subject = certificate.subject().rdns().stream().flatMap(List::stream).toList();
    Set<String> types = new HashSet<>();
    for (int i = subject.size() - 1; i >= 0; i--) {
      String oid = subject.get(i).oid();
      String keyword = AttributeTypes.keywordOf(oid);
      if (types.add(oid) && !PLACES.contains(keyword)) {
        boolean hasName = AttributeTypes.oidOf(keyword).isPresent();
        String setting = hasName ? "username_rdn_name: " + keyword : "username_rdn_oid: " + oid;
        offer(Name.of(subject.get(i)), setting, offered);
      }
    }
    return List.copyOf(offered);
  }

  private static void offer(Name name, String setting, List<OfferedName> offered) {
    if (name.flaw() == null) {
      offered.add(new OfferedName(name.text(), setting));
    }
  }

  /** Returns it for a message, with the name quoted and escaped. */
  @Override
  public String toString() {
    return SafeText.quote(name) + " (" + setting + ")";
  }
}
