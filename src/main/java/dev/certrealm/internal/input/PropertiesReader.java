package dev.certrealm.internal.input;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Hands {@link Properties} one entry at a time, so that lines and repeated keys are kept. */
final class PropertiesReader {
  private static final Pattern ESCAPE = Pattern.compile("\\\\(u\\p{XDigit}{4}|.)");
  private static final String MEANINGFUL_ESCAPES = "\\tnrf=:#! ";

  private PropertiesReader() {}

  static Node read(String text) throws InputException {
    List<Node.Entry> entries = new ArrayList<>();
    List<String> lines = text.lines().toList();
    int next = 0;
    while (next < lines.size()) {
      int first = next++;
      String start = lines.get(first).stripLeading();
      if (start.startsWith("#") || start.startsWith("!")) {
        continue;
      }
      while (next < lines.size() && continues(lines.get(next - 1))) {
        next++;
      }
      Properties entry = parse(String.join("\n", lines.subList(first, next)), first + 1);
      for (String key : entry.stringPropertyNames()) {
        Node value = new Node.Scalar(entry.getProperty(key), Node.Kind.TEXT, first + 1);
        entries.add(new Node.Entry(key, value, first + 1));
      }
    }
    return new Node.Mapping(List.copyOf(entries), 1);
  }

  private static boolean continues(String line) {
    int backslashes = 0;
    while (backslashes < line.length() && line.charAt(line.length() - 1 - backslashes) == '\\') {
      backslashes++;
    }
    return backslashes % 2 == 1;
  }

  private static Properties parse(String entry, int line) throws InputException {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(keepStrayBackslashes(entry)));
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException("line " + line + ": a bad escape", "double the backslash");
    }
    return properties;
  }

  /** Properties drops a backslash that escapes nothing, which would turn the pattern \w into w. */
  private static String keepStrayBackslashes(String entry) {
    return ESCAPE
        .matcher(entry)
        .replaceAll(
            escape -> {
              String escaped = escape.group(1);
              boolean meaningful = escaped.length() == 5 || MEANINGFUL_ESCAPES.contains(escaped);
              return Matcher.quoteReplacement((meaningful ? "" : "\\") + escape.group());
            });
  }
}
