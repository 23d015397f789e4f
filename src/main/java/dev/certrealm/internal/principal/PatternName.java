package dev.certrealm.internal.principal;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The user name is group 1 of a pattern over the subject. The pattern sees a stand-in for each
 * character inside a value that could pass for structure; the name is cut from the real text.
 */
final class PatternName extends NameSource {
  // From the private use area: no separator, space, letter or line end to any pattern.
  private static final char MASK = '\ue000';

  private final Pattern pattern;

  PatternName(Pattern pattern) {
    this.pattern = pattern;
  }

  @Override
  Name find(ParsedCertificate certificate) throws FaultException {
    DistinguishedName subject = certificate.subject();
    String plain = subject.layOut(PatternName::textOf);
    String masked = subject.layOut(attribute -> mask(textOf(attribute)));
    Matcher match = pattern.matcher(new MeteredText(masked));
    try {
      if (!match.find() || match.start(1) < 0) {
        return new Name("", "matches nothing in " + SafeText.quote(plain));
      }
    } catch (MeteredText.SpentException | StackOverflowError e) {
      throw tooCostly(pattern, certificate);
    }
    int start = match.start(1);
    int end = match.end(1);
    // A pattern such as CN=(\w+) stops at the stand-in, and would read "admin,x" as "admin".
    if (isMasked(start - 1, plain, masked) || isMasked(end, plain, masked)) {
      return new Name("", "stops inside a value of " + SafeText.quote(plain));
    }
    return Name.of(plain.substring(start, end));
  }

  static FaultException tooCostly(Pattern pattern, ParsedCertificate certificate) {
    return new FaultException(
        Reason.LIMIT_EXCEEDED,
        "the username_pattern %s passed the limit of 1,000,000 steps, or of the stack, on %s; write"
            + " it so that it backtracks less",
        SafeText.quote(pattern.pattern()),
        certificate);
  }

  private static boolean isMasked(int index, String plain, String masked) {
    return index >= 0 && index < plain.length() && plain.charAt(index) != masked.charAt(index);
  }

  @Override
  String place() {
    return "the username_pattern " + SafeText.quote(pattern.pattern());
  }

  /** A value that is not text stands as a control character, so that it is never a name. */
  private static String textOf(Attribute attribute) {
    return attribute.isText() ? attribute.value() : "\0";
  }

  private static String mask(String value) {
    StringBuilder masked = new StringBuilder();
    value
        .codePoints()
        .map(c -> c == ',' || c == '=' || SafeText.isControl(c) ? MASK : c)
        .forEach(masked::appendCodePoint);
    return masked.toString();
  }
}
