package dev.certrealm.config;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.InputFiles;
import dev.certrealm.internal.input.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Fills in references to variables and files. What they give is never scanned again. */
final class Substitution {
  private static final String OPEN = "${";
  private static final String FILE = "file:";
  private static final String ESCAPE_ADVICE = "write $${ for a literal ${";
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_.-]*");

  private final Origin origin;
  private final List<Path> filesRead = new ArrayList<>();

  Substitution(Origin origin) {
    this.origin = origin;
  }

  static boolean isOneReference(String text) {
    return text.startsWith(OPEN) && closingBrace(text, 0) == text.length() - 1;
  }

  String apply(String text) throws InputException {
    return expand(text, 0);
  }

  List<Path> filesRead() {
    return filesRead;
  }

  private String expand(String text, int depth) throws InputException {
    if (depth > Node.MOST_LEVELS) {
      throw new InputException("its references nest past the limit of 64 levels", "flatten them");
    }
    StringBuilder result = new StringBuilder();
    int done = 0;
    for (int open = text.indexOf(OPEN); open >= 0; open = text.indexOf(OPEN, done)) {
      if (open > done && text.charAt(open - 1) == '$') {
        result.append(text, done, open - 1).append(OPEN);
        done = open + OPEN.length();
        continue;
      }
      int close = closingBrace(text, open);
      if (close < 0) {
        throw new InputException("a ${ is never closed", "add the }, or " + ESCAPE_ADVICE);
      }
      result.append(text, done, open);
      result.append(valueOf(text.substring(open + OPEN.length(), close), depth));
      done = close + 1;
    }
    return result.append(text, done, text.length()).toString();
  }

  private String valueOf(String reference, int depth) throws InputException {
    if (reference.startsWith(FILE)) {
      String path = expand(reference.substring(FILE.length()), depth + 1).strip();
      Path file = origin.resolve(path);
      filesRead.add(file);
      return Origin.withoutLastLineEnd(InputFiles.readText(file));
    }
    int colon = reference.indexOf(':');
    String name = colon < 0 ? reference : reference.substring(0, colon);
    if (!NAME.matcher(name).matches()) {
      throw new InputException(
          "a ${...} does not name a variable",
          "write ${NAME}, ${NAME:default} or ${file:PATH}, or " + ESCAPE_ADVICE);
    }
    String value = origin.environment().get(name);
    if (value == null && colon < 0) {
      throw new InputException(
          "the environment variable " + SafeText.quote(name) + " is not set",
          "set it, or give a default as in ${NAME:default}");
    }
    return value != null ? value : expand(reference.substring(colon + 1), depth + 1);
  }

  private static int closingBrace(String text, int open) {
    int depth = 0;
    for (int i = open + 1; i < text.length(); i++) {
      if (text.charAt(i) == '{') {
        depth++;
      } else if (text.charAt(i) == '}' && --depth == 0) {
        return i;
      }
    }
    return -1;
  }
}
