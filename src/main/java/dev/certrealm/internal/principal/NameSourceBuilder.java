package dev.certrealm.internal.principal;

import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.principal.SanKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Gathers a realm's user name settings. It may have one, or a pattern over an alternative name. */
public final class NameSourceBuilder {
  private static final String PATTERN = "username_pattern";
  private static final String SAN = "username_san";

  private final Map<String, Choice> choices = new LinkedHashMap<>();
  private @Nullable SanKind sanKind;

  public void pattern(String regex) {
    choices.put(PATTERN, () -> matching(regex, sanKind));
  }

  public void rdnName(String name) {
    choices.put("username_rdn_name", () -> named(name));
  }

  public void rdnOid(String oid) {
    choices.put("username_rdn_oid", () -> numbered(oid));
  }

  public void san(SanKind kind) {
    sanKind = kind;
    choices.put(SAN, () -> new AlternativeName(kind, null));
  }

  /** Returns the source, which must not be used if this has added a problem. */
  public NameSource build(Problems problems) {
    Map<String, Choice> chosen = new LinkedHashMap<>(choices);
    if (chosen.containsKey(PATTERN)) {
      // The pattern's choice takes the kind of alternative name into account.
      chosen.remove(SAN);
    }
    List<String> keys = List.copyOf(chosen.keySet());
    if (keys.size() > 1) {
      problems.add(
          keys.get(keys.size() - 1),
          "it cannot be set together with " + String.join(" or ", keys.subList(0, keys.size() - 1)),
          "keep one; a realm takes the user name from one place");
    }
    NameSource source = new AttributeName(AttributeTypes.COMMON_NAME);
    for (Map.Entry<String, Choice> choice : chosen.entrySet()) {
      try {
        source = choice.getValue().make();
      } catch (InputException e) {
        e.report(problems, choice.getKey());
      }
    }
    return source;
  }

  private static NameSource matching(String regex, @Nullable SanKind kind) throws InputException {
    String example = "for example " + (kind == null ? "CN=(.*?)(?:,|$)" : "(.+)@example\\.org");
    Pattern pattern;
    try {
      // ASCII case only, as in Elasticsearch: Unicode folding lets other letters match.
      // URIs that differ in case are different names, as two SPIFFE IDs are.
      pattern = Pattern.compile(regex, kind == SanKind.URI ? 0 : Pattern.CASE_INSENSITIVE);
    } catch (PatternSyntaxException e) {
      throw new InputException(
          SafeText.quote(regex) + " is not a regular expression: " + e.getDescription(),
          "use Java's syntax, " + example);
    }
    if (pattern.matcher("").groupCount() == 0) {
      throw new InputException(
          SafeText.quote(regex) + " has no group", "put the user name in parentheses, " + example);
    }
    return kind == null ? new PatternName(pattern) : new AlternativeName(kind, pattern);
  }

  private static NameSource named(String name) throws InputException {
    return AttributeTypes.oidOf(name)
        .map(AttributeName::new)
        .orElseThrow(
            () ->
                new InputException(
                    SafeText.quote(name) + " is not a known attribute name",
                    "use a name such as CN, UID or emailAddress, or give the attribute's OID in"
                        + " username_rdn_oid"));
  }

  private static NameSource numbered(String oid) throws InputException {
    if (!AttributeTypes.isOid(oid)) {
      throw new InputException(
          SafeText.quote(oid) + " is not an OID",
          "give a dotted OID such as 2.5.4.3, or a name in username_rdn_name");
    }
    return new AttributeName(oid);
  }

  private interface Choice {
    NameSource make() throws InputException;
  }
}
