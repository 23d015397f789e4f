package dev.certrealm.internal.roles;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.cert.DistinguishedName;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The texts of a DN that wildcards and regular expressions are tried on. In them, a separator
 * inside a value has a stand-in, so that it never matches one that a pattern means as structure.
 */
final class DnForms {
  private static final String SEPARATORS = ",=+";
  // From the private use area, one for each separator.
  private static final String STAND_INS = "\ue000\ue001\ue002";
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,+=\"\\\\<>#;\n]|^ | \\z|  ");

  private static final Pattern ESCAPE = Pattern.compile("\\\\([^0-9a-f])|((?:\\\\[0-9a-f]{2})++)");

  private DnForms() {}

  /**
   * Returns the printed form, the normal one with its letters, and the printed one in each letter
   * case.
   */
  static List<String> of(DistinguishedName name, NormalDn normal) {
    String printed = printed(name);
    return List.of(
        printed,
        withLetters(normal.toString()),
        LetterCase.lower(printed),
        LetterCase.upper(printed));
  }

  /** Returns a form with its separators back, as Elasticsearch would see it. */
  static String unmask(String form) {
    String plain = form;
    for (int i = 0; i < STAND_INS.length(); i++) {
      plain = plain.replace(STAND_INS.charAt(i), SEPARATORS.charAt(i));
    }
    return plain;
  }

  /** As {@code X500Principal.toString()} has it, but from the decoded values. */
  private static String printed(DistinguishedName name) {
    StringJoiner rdns = new StringJoiner(", ");
    for (int i = name.rdns().size() - 1; i >= 0; i--) {
      rdns.add(
          name.rdns().get(i).stream().map(DnForms::printed).collect(Collectors.joining(" + ")));
    }
    return rdns.toString();
  }

  private static String printed(Attribute attribute) {
    StringBuilder text = new StringBuilder(AttributeTypes.keywordOf(attribute.oid())).append('=');
    if (!attribute.isText()) {
      return text.append('#').append(attribute.value()).toString();
    }
    String quote = NEEDS_QUOTES.matcher(attribute.value()).find() ? "\"" : "";
    text.append(quote);
    for (int i = 0; i < attribute.value().length(); i++) {
      char character = attribute.value().charAt(i);
      text.append(character == '"' || character == '\\' ? "\\" : "");
      text.append(standIn(withoutStandIn(character)));
    }
    return text.append(quote).toString();
  }

  /** The digits of a hexadecimal escape would pass for letters, as {@code \c3\ad} does for "ad". */
  static String withLetters(String normal) {
    return ESCAPE
        .matcher(normal)
        .replaceAll(
            escape -> {
              StringBuilder text = new StringBuilder();
              if (escape.group(1) != null) {
                text.append('\\').append(standIn(escape.group(1).charAt(0)));
              } else {
                decode(escape.group(2))
                    .chars()
                    .forEach(each -> text.append(withoutStandIn((char) each)));
              }
              return Matcher.quoteReplacement(text.toString());
            });
  }

  /** Reads hexadecimal escapes as UTF-8. */
  static String decode(String escapes) {
    return new String(HexFormat.of().parseHex(escapes.replace("\\", "")), UTF_8);
  }

  private static char withoutStandIn(char character) {
    return STAND_INS.indexOf(character) >= 0 ? '\ufffd' : character;
  }

  /** Returns the normal form as Elasticsearch has it, with escapes for all that is beyond ASCII. */
  static String withEscapes(NormalDn dn) {
    String normal = dn.toString();
    StringBuilder masked = new StringBuilder(normal);
    boolean afterBackslash = false;
    for (int i = 0; i < normal.length(); i++) {
      char character = normal.charAt(i);
      masked.setCharAt(i, afterBackslash ? standIn(character) : character);
      afterBackslash = character == '\\' && !afterBackslash;
    }
    return masked.toString();
  }

  static char standIn(char character) {
    int separator = SEPARATORS.indexOf(character);
    return separator < 0 ? character : STAND_INS.charAt(separator);
  }
}
