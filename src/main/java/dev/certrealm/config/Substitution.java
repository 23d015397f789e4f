package dev.certrealm.config;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.InputFiles;
import dev.certrealm.internal.input.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Fills in the references of one value: to variables, to files, and to the document's other
 * settings. What a variable or a file gives is never scanned again.
 */
final class Substitution {
  private static final String OPEN = "${";
  private static final String FILE = "file:";
  private static final String ESCAPE_ADVICE = "write $${ for a literal ${";
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_.-]*");
  private static final Pattern PASSWORD_KEY = Pattern.compile("(?i).*pass(word|phrase)");
  // Settings that each name the next one twice would otherwise double the work at every step.
  private static final int MOST_SETTINGS_FOLLOWED = 1000;

  private final Origin origin;
  private final Content content;
  private final List<Path> filesRead = new ArrayList<>();
  // The setting that is being filled in comes last, after those that led to it.
  private final List<String> trail = new ArrayList<>();
  private int settingsFollowed;

  /** What a value is, and so what it may be made of. */
  enum Content {
    /** Messages may quote it, so it may not name a password. */
    PLAIN,
    /** No message quotes it. */
    PASSWORD,
    /** A password that the document may not hold, under this key or under another. */
    SECURE
  }

  Substitution(Origin origin, Content content) {
    this.origin = origin;
    this.content = content;
  }

  /** Fills in the text that was typed for a setting. */
  String apply(String setting, String text) throws InputException {
    return follow(setting, text, content, 0);
  }

  List<Path> filesRead() {
    return filesRead;
  }

  private String follow(String setting, String text, Content as, int depth) throws InputException {
    boolean isOneReference = text.startsWith(OPEN) && closingBrace(text, 0) == text.length() - 1;
    if (as == Content.SECURE && !isOneReference) {
      throw new InputException(
          "a secure setting must not be written in the settings file"
              + (trail.isEmpty() ? "" : ", as it is in " + setting),
          "write ${NAME} for an environment variable or ${file:PATH} for a file, or give the loader"
              + " a secret source");
    }
    trail.add(setting);
    try {
      return expand(text, as, depth);
    } catch (InputException e) {
      // The other message quotes the reference, which here may be part of the password.
      throw as == Content.PLAIN || isOneReference
          ? e
          : new InputException("a ${ in it is never closed, or gives no value", ESCAPE_ADVICE);
    } finally {
      trail.remove(trail.size() - 1);
    }
  }

  private String expand(String text, Content as, int depth) throws InputException {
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
      result.append(valueOf(text.substring(open + OPEN.length(), close), as, depth));
      if (result.length() > InputFiles.MOST_BYTES) {
        throw new InputException("its references expand past the limit of 16 MiB", "use fewer");
      }
      done = close + 1;
    }
    return result.append(text, done, text.length()).toString();
  }

  private String valueOf(String reference, Content as, int depth) throws InputException {
    if (reference.startsWith(FILE)) {
      String path = expand(reference.substring(FILE.length()), Content.PLAIN, depth + 1).strip();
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
    String variable = origin.environment().get(name);
    List<Setting> others = origin.settings().get(name);
    if (variable != null) {
      return variable;
    } else if (others != null && !name.equals(trail.get(trail.size() - 1))) {
      return follow(name, textOf(name, others, as), as, depth + 1);
    } else if (colon < 0) {
      throw new InputException(
          "no other setting has this name, and the environment variable "
              + SafeText.quote(name)
              + " is not set",
          "set it, or give a default as in ${NAME:default}");
    }
    return expand(reference.substring(colon + 1), as, depth + 1);
  }

  /** Returns what was typed for the setting that a reference names. */
  private String textOf(String name, List<Setting> named, Content as) throws InputException {
    String refers = "it refers to " + name;
    if (trail.contains(name)) {
      throw new InputException(
          "its references form a cycle: " + String.join(" -> ", trail) + " -> " + name,
          "give one of them a value");
    } else if (++settingsFollowed > MOST_SETTINGS_FOLLOWED) {
      throw new InputException("it passes the limit of 1,000 references to settings", "use fewer");
    } else if (named.size() > 1) {
      throw new InputException(refers + ", which is set twice", "keep one of the two");
    } else if (as == Content.PLAIN && PASSWORD_KEY.matcher(name).matches()) {
      throw new InputException(refers + ", which only another password may do", "write it out");
    } else if (named.get(0).value() instanceof Node.Scalar scalar) {
      // A YAML block scalar ends in a line break that is not meant as part of the value.
      return Origin.withoutLastLineEnd(scalar.text());
    }
    throw new InputException(
        refers + ", which is a list", "share a list by a YAML anchor and alias");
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
