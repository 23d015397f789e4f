package dev.certrealm.internal.principal;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;

/** Where in a certificate a realm finds the user name. Thread-safe. */
public abstract sealed class NameSource permits AttributeName, AlternativeName, PatternName {
  // The Hangul fillers and the empty Braille cell.
  private static final String BLANK_LETTERS = "\u115f\u1160\u3164\uffa0\u2800";

  /** Returns the user name exactly as the certificate has it. */
  public final String nameIn(ParsedCertificate certificate) throws FaultException {
    String name = find(certificate);
    boolean isBlank = true;
    for (int at = 0; at < name.length(); at += Character.charCount(name.codePointAt(at))) {
      if (isControl(name.codePointAt(at))) {
        throw unusable(certificate, "holds a control character: " + SafeText.quote(name));
      }
      isBlank = isBlank && isInvisible(name.codePointAt(at));
    }
    if (isBlank) {
      throw unusable(certificate, "is blank");
    }
    return name;
  }

  abstract String find(ParsedCertificate certificate) throws FaultException;

  /** Names the place for a message, as in "the CN attribute". */
  abstract String place();

  final FaultException unusable(ParsedCertificate certificate, String fact) {
    return new FaultException(
        Reason.NO_PRINCIPAL,
        "%s names no user: %s %s; have it issued with a name there, or take the name from"
            + " elsewhere with username_rdn_name, username_san or username_pattern",
        certificate,
        place(),
        fact);
  }

  /** Includes the bidirectional overrides and isolates, which make one name look like another. */
  private static boolean isControl(int codePoint) {
    return SafeText.isControl(codePoint)
        || (codePoint >= 0x202a && codePoint <= 0x202e)
        || (codePoint >= 0x2066 && codePoint <= 0x2069);
  }

  private static boolean isInvisible(int codePoint) {
    return Character.isSpaceChar(codePoint)
        || Character.getType(codePoint) == Character.FORMAT
        || BLANK_LETTERS.indexOf(codePoint) >= 0;
  }
}
