package dev.certrealm.internal.input;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/** Reads YAML, JSON, properties and maps into one kind of tree. */
public final class Documents {
  private Documents() {}

  /** Reads a file as JSON or properties if its name ends so, and otherwise as YAML. */
  public static Node read(Path file) throws InputException {
    return read(InputFiles.readText(file), file);
  }

  /** Reads the text of that file in the same way. */
  public static Node read(String text, Path file) throws InputException {
    String name = file.toString().toLowerCase(Locale.ROOT);
    Format format = name.endsWith(".properties") ? PropertiesReader::read : YamlReader::read;
    return parse(text, file.toString(), name.endsWith(".json") ? JsonReader::read : format);
  }

  /** Reads a file's worth of YAML; {@code source} names it in a message. */
  public static Node readYaml(String text, String source) throws InputException {
    return parse(text, source, YamlReader::read);
  }

  private static Node parse(String text, String source, Format format) throws InputException {
    try {
      return MergeKeys.apply(format.parse(text));
    } catch (InputException e) {
      throw withLikelyCause(e, text).within("cannot read " + source);
    }
  }

  /** Text pasted from a web page may hold characters that make a parser fail somewhere else. */
  private static InputException withLikelyCause(InputException failure, String text) {
    int noBreak = text.indexOf('\u00a0');
    if (text.stripLeading().startsWith("```")) {
      return failure.advising("remove the lines with ```, which are Markdown");
    } else if (noBreak >= 0) {
      long line = text.substring(0, noBreak + 1).lines().count();
      return failure.advising("line " + line + " has a no-break space; make it a plain one");
    }
    return failure;
  }

  /** Reads a file's worth of JSON; {@code source} names it in a message. */
  public static Node readJson(String text, String source) throws InputException {
    return parse(text, source, JsonReader::read);
  }

  public static Node parseJson(String text) throws InputException {
    return JsonReader.read(text);
  }

  /** Converts nested maps, collections and plain values. */
  public static Node of(Map<String, ?> map) throws InputException {
    return MergeKeys.apply(MapReader.read(map, 1));
  }

  static void checkDepth(int depth, int line) throws InputException {
    if (depth > Node.MOST_LEVELS) {
      throw new InputException(
          (line > 0 ? "line " + line + ": " : "") + "the nesting is over the limit of 64 levels",
          "flatten it");
    }
  }

  private interface Format {
    Node parse(String text) throws InputException;
  }
}
