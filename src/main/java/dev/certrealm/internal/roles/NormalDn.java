package dev.certrealm.internal.roles;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.cert.DistinguishedName;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.naming.NamingEnumeration;
import javax.naming.NamingException;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;

/**
 * A DN in Elasticsearch's normal form, in which equal names are equal text: lower case, spaces
 * collapsed, the members of an RDN sorted. Unlike there, an attribute has one name however it is
 * spelt.
 *
 * @param rdns in the printed order, the most specific first
 */
record NormalDn(List<String> rdns) {
  private static final String ESCAPED = ",+=\"\\<>;";
  private static final Pattern TYPE = Pattern.compile("[A-Za-z][A-Za-z0-9-]*");

  // In the normal form, a word and an equals sign after a space inside a value.
  private static final Pattern TYPE_IN_VALUE =
      Pattern.compile("(?: |\\\\0a)-?(?:\\\\\"|')?([a-z]++) ?\\\\=");

  static NormalDn of(DistinguishedName name) {
    List<String> rdns = new ArrayList<>();
    for (List<Attribute> rdn : name.rdns()) {
      rdns.add(join(rdn.stream().map(each -> member(AttributeTypes.keywordOf(each.oid()), each))));
    }
    return new NormalDn(rdns).reversed();
  }

  /** Reads the forms of RFC 4514 and RFC 1779. Returns nothing for text that is no DN. */
  static Optional<NormalDn> parse(String text) {
    try {
      List<String> rdns = new ArrayList<>();
      for (Rdn rdn : new LdapName(text.strip().isEmpty() ? "" : text).getRdns()) {
        rdns.add(normalise(rdn));
      }
      return Optional.of(new NormalDn(rdns).reversed());
    } catch (NamingException | IOException | RuntimeException e) {
      return Optional.empty();
    }
  }

  /** Says why this is unlikely to be what its writer meant. */
  Optional<String> doubt() {
    if (rdns.isEmpty()) {
      return Optional.of("is empty, and so stands for every certificate with no subject");
    }
    for (String rdn : rdns) {
      String type = rdn.substring(0, rdn.indexOf('='));
      if (!type.startsWith("oid.") && AttributeTypes.oidOf(type).isEmpty()) {
        return Optional.of(
            "has the unknown attribute "
                + type
                + ", and matches no certificate; write it as its OID");
      } else if (TYPE_IN_VALUE
          .matcher(rdn)
          .results()
          .anyMatch(word -> AttributeTypes.oidOf(word.group(1)).isPresent())) {
        return Optional.of(
            "has another attribute inside a value, as where two DNs are joined or a comma is"
                + " missing; give each DN a list item of its own, all indented alike");
      }
    }
    return Optional.empty();
  }

  NormalDn reversed() {
    List<String> reversed = new ArrayList<>(rdns);
    Collections.reverse(reversed);
    return new NormalDn(List.copyOf(reversed));
  }

  /** Returns a form that is only good for comparing, and only where a match takes roles away. */
  NormalDn foldedLoosely() {
    return new NormalDn(
        rdns.stream().map(DnForms::withLetters).map(LetterCase::foldLoosely).toList());
  }

  /** Tells whether this is in the subtree below the base, which is not in it itself. */
  boolean isBelow(NormalDn base) {
    int extra = rdns.size() - base.rdns.size();
    return extra > 0 && rdns.subList(extra, rdns.size()).equals(base.rdns);
  }

  @Override
  public String toString() {
    return String.join(",", rdns);
  }

  private static String normalise(Rdn rdn) throws NamingException, IOException {
    List<String> members = new ArrayList<>();
    for (var attribute : Collections.list(rdn.toAttributes().getAll())) {
      String keyword = keywordOf(attribute.getID().strip());
      for (NamingEnumeration<?> values = attribute.getAll(); values.hasMore(); ) {
        Object value = values.next();
        members.add(
            member(
                keyword,
                value instanceof byte[] der
                    ? Attribute.of("", der)
                    : Attribute.of("", value.toString())));
      }
    }
    if (members.isEmpty()) {
      throw new NamingException("an empty RDN");
    }
    return join(members.stream());
  }

  /** A name that no certificate can have, as a directory's groups may, is kept as it is. */
  private static String keywordOf(String type) throws NamingException {
    String oid = type.regionMatches(true, 0, "OID.", 0, 4) ? type.substring(4) : type;
    if (AttributeTypes.isOid(oid)) {
      return AttributeTypes.keywordOf(oid);
    } else if (TYPE.matcher(type).matches()) {
      return AttributeTypes.oidOf(type).map(AttributeTypes::keywordOf).orElse(type);
    }
    throw new NamingException("not an attribute type");
  }

  private static String join(Stream<String> members) {
    return members.sorted().collect(Collectors.joining("+"));
  }

  private static String member(String keyword, Attribute attribute) {
    String value = attribute.isText() ? escape(attribute.value()) : "#" + attribute.value();
    return LetterCase.lower(keyword) + "=" + value;
  }

  private static String escape(String value) {
    StringBuilder escaped = new StringBuilder();
    boolean owesSpace = false;
    for (byte each : LetterCase.lower(value).getBytes(UTF_8)) {
      if (each == ' ') {
        owesSpace = !escaped.isEmpty();
        continue;
      }
      escaped.append(owesSpace ? " " : "");
      owesSpace = false;
      if (each < ' ' || each == 0x7f) {
        escaped.append('\\').append(HexFormat.of().toHexDigits(each));
      } else if (ESCAPED.indexOf(each) >= 0 || (each == '#' && escaped.isEmpty())) {
        escaped.append('\\').append((char) each);
      } else {
        escaped.append((char) each);
      }
    }
    return escaped.toString();
  }
}
