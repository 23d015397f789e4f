package dev.certrealm.config;

import dev.certrealm.config.Substitution.Content;
import dev.certrealm.internal.config.Host;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.input.Password;
import dev.certrealm.internal.path.LiveStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What was typed for one setting, read with its references filled in. */
final class Value {
  private static final String FILL_IN = "give it a value, or remove it";

  private final String spelling;
  private final Node node;
  private final Origin origin;

  Value(String spelling, Node node, Origin origin) {
    this.spelling = spelling;
    this.node = node;
    this.origin = origin;
  }

  /** Returns the text exactly; it is never blank. */
  String text() throws InputException {
    boolean isNull = node instanceof Node.Scalar scalar && scalar.kind() == Node.Kind.NULL;
    String text = isNull ? "" : new Substitution(origin, Content.PLAIN).apply(spelling, typed());
    if (text.isBlank()) {
      throw new InputException("it is set but empty", FILL_IN);
    }
    // A YAML block scalar ends in a line break that is not meant as part of the value.
    return Origin.withoutLastLineEnd(text);
  }

  /** Returns the text with no space around it. */
  String word() throws InputException {
    return text().strip();
  }

  /** Returns a list's items; a lone value is split at commas. */
  List<String> words() throws InputException {
    List<String> words = new ArrayList<>();
    if (node instanceof Node.Sequence sequence) {
      for (Node item : sequence.items()) {
        words.add(new Value(spelling, item, origin).word());
      }
      return words;
    }
    for (String part : text().split(",", -1)) {
      if (!part.isBlank()) {
        words.add(part.strip());
      }
    }
    if (words.isEmpty()) {
      throw new InputException("it is set but empty", FILL_IN);
    }
    return words;
  }

  Path path(String word) throws InputException {
    return origin.resolve(word);
  }

  LiveStore bundle() throws InputException {
    Host host = origin.host();
    if (host == null) {
      throw new InputException(
          "it works only in Spring Boot's own settings",
          "set certificate_authorities or truststore.path");
    }
    return host.bundle(word());
  }

  /** Returns a password exactly; it may be empty. */
  Password secret() throws InputException {
    return secret(Content.PASSWORD);
  }

  private Password secret(Content content) throws InputException {
    String typed = typed();
    Substitution first = new Substitution(origin, content);
    char[] secret = first.apply(spelling, typed).toCharArray();
    List<Path> files = first.filesRead();
    // A pipe, such as /dev/stdin, can be read only once, so only regular files are read again.
    return files.isEmpty() || !files.stream().allMatch(Files::isRegularFile)
        ? Password.of(secret)
        : new Password(
            files, () -> new Substitution(origin, content).apply(spelling, typed).toCharArray());
  }

  /** Returns a secret, which a settings file may give only as a reference. */
  Password referencedSecret() throws InputException {
    return secret(origin.isFile() ? Content.SECURE : Content.PASSWORD);
  }

  /** Quotes what was typed, never what a reference gave, which could be a secret. */
  InputException isNot(String what, String advice) {
    String typed = node instanceof Node.Scalar scalar ? scalar.text() : "";
    String subject = (typed.contains("${") ? "the value of " : "") + SafeText.quote(typed);
    return new InputException(subject + " is not " + what, advice);
  }

  private String typed() throws InputException {
    if (node instanceof Node.Scalar scalar) {
      return scalar.text();
    }
    throw new InputException(
        "it has a list or a map where one value belongs",
        "if the brackets are part of the value, put it in single quotes");
  }
}
