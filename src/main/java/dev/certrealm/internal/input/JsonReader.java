package dev.certrealm.internal.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Builds the tree from JSON, with comments allowed as Elasticsearch allows them. */
final class JsonReader {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_JAVA_COMMENTS).build();

  private final JsonParser parser;

  private JsonReader(JsonParser parser) {
    this.parser = parser;
  }

  static Node read(String text) throws InputException {
    try (JsonParser parser = JSON.createParser(text)) {
      return new JsonReader(parser).document();
    } catch (IOException e) {
      throw new UncheckedIOException("a parser over a string cannot fail to open or close", e);
    }
  }

  private Node document() throws InputException {
    try {
      if (parser.nextToken() == null) {
        throw new InputException("it is empty", "put a JSON object in it");
      }
      Node document = value(1);
      if (parser.nextToken() != null) {
        throw new InputException(
            "line " + line() + ": more follows the first JSON value", "join them into one object");
      }
      return document;
    } catch (IOException e) {
      // The parser's own message quotes the text, which may hold a password.
      boolean endsEarly = String.valueOf(e.getMessage()).contains("end-of-input");
      throw new InputException(
          "line %s, column %s: %s"
              .formatted(
                  parser.currentLocation().getLineNr(),
                  parser.currentLocation().getColumnNr(),
                  endsEarly ? "the JSON ends too early" : "this is not valid JSON"),
          "look for a missing or extra comma, quote or bracket, or a single backslash");
    }
  }

  private Node value(int depth) throws IOException, InputException {
    int line = line();
    return switch (parser.currentToken()) {
      case START_OBJECT -> object(depth, line);
      case START_ARRAY -> array(depth, line);
      case VALUE_NULL -> scalar(Node.Kind.NULL);
      case VALUE_TRUE, VALUE_FALSE -> scalar(Node.Kind.BOOLEAN);
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> scalar(Node.Kind.NUMBER);
      default -> scalar(Node.Kind.TEXT);
    };
  }

  private Node object(int depth, int line) throws IOException, InputException {
    Documents.checkDepth(depth, line);
    List<Node.Entry> entries = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String key = parser.currentName();
      int keyLine = line();
      parser.nextToken();
      entries.add(new Node.Entry(key, value(depth + 1), keyLine));
    }
    return new Node.Mapping(List.copyOf(entries), line);
  }

  private Node array(int depth, int line) throws IOException, InputException {
    Documents.checkDepth(depth, line);
    List<Node> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(value(depth + 1));
    }
    return new Node.Sequence(List.copyOf(items), line);
  }

  private Node scalar(Node.Kind kind) throws IOException {
    return new Node.Scalar(parser.getText(), kind, line());
  }

  private int line() {
    return parser.currentTokenLocation().getLineNr();
  }
}
