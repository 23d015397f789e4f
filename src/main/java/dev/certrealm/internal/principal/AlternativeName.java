package dev.certrealm.internal.principal;

import dev.certrealm.internal.cert.GeneralName;
import dev.certrealm.internal.cert.GeneralName.TextForm;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.principal.SanKind;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The user name is the first subject alternative name of one kind. With a pattern, it is group 1 in
 * the first that the pattern matches whole.
 */
final class AlternativeName extends NameSource {
  private final SanKind kind;
  private final @Nullable Pattern pattern;

  AlternativeName(SanKind kind, @Nullable Pattern pattern) {
    this.kind = kind;
    this.pattern = pattern;
  }

  /** Returns the names of one kind, in the certificate's order. */
  static List<Name> allOf(SanKind kind, ParsedCertificate certificate) {
    return switch (kind) {
      case EMAIL -> allOf(TextForm.EMAIL, certificate);
      case DNS -> allOf(TextForm.DNS, certificate);
      case URI -> allOf(TextForm.URI, certificate);
      case UPN -> certificate.otherNames(GeneralName.Other.UPN).stream().map(Name::of).toList();
    };
  }

  private static List<Name> allOf(TextForm form, ParsedCertificate certificate) {
    return certificate.alternativeNames(form).stream().map(Name::ofAscii).toList();
  }

  @Override
  Name find(ParsedCertificate certificate) throws FaultException {
    List<Name> names = allOf(kind, certificate);
    if (pattern == null) {
      return names.isEmpty() ? Name.MISSING : names.get(0);
    }
    // All names share one limit, or a certificate could multiply it.
    MeteredText text = new MeteredText("");
    try {
      for (Name name : names) {
        text = text.then(name.text());
        Matcher match = pattern.matcher(text);
        if (match.matches()) {
          // What is cut off must not hide a flaw, such as a NUL before another domain.
          return name.flaw() != null
              ? name
              : Name.of(Objects.requireNonNullElse(match.group(1), ""));
        }
      }
    } catch (MeteredText.SpentException | StackOverflowError e) {
      throw PatternName.tooCostly(pattern, certificate);
    }
    return Name.MISSING;
  }

  @Override
  String place() {
    String place =
        "the subject alternative name of the kind " + kind.name().toLowerCase(Locale.ROOT);
    return pattern == null
        ? place
        : place
            + " that the username_pattern "
            + SafeText.quote(pattern.pattern())
            + " matches whole";
  }
}
