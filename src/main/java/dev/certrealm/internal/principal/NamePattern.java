package dev.certrealm.internal.principal;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.OptionalLibrary;

/** A wildcard or a regular expression over a whole name, as Elasticsearch has them. Thread-safe. */
public interface NamePattern {
  /** Tells whether the whole name matches. Letter case counts. */
  boolean matches(String name);

  /** Returns text that every matching name ends with, which may be empty. */
  default String fixedEnd() {
    return "";
  }

  /** Tells whether the text is a regular expression, which stands between slashes. */
  static boolean isRegex(String text) {
    return text.length() > 1 && text.startsWith("/") && text.endsWith("/");
  }

  /** Compiles {@code /regex/} in Lucene's dialect, or a wildcard with {@code * ? \}. */
  static NamePattern compile(String text) throws InputException {
    if (isRegex(text)) {
      OptionalLibrary.LUCENE.require("the regular expression " + SafeText.quote(text));
      return LuceneRegex.compile(text);
    } else if (text.startsWith("/")) {
      throw new InputException(
          SafeText.quote(text) + " starts with '/' but does not end with one",
          "close the regular expression, or write \\/ for a wildcard that starts with a slash");
    }
    return new Wildcard(text);
  }
}
