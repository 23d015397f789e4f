package dev.certrealm.http;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Documents;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.input.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A request's JSON object, whose fields must be known and set once. */
final class JsonBody {
  private final Map<String, Node> fields = new HashMap<>();

  JsonBody(PkiRequest request, List<String> known) throws EarlyResponse {
    if (!(parse(request) instanceof Node.Mapping object)) {
      throw EarlyResponse.unparsable("the body is not a JSON object");
    }
    for (Node.Entry entry : object.entries()) {
      if (!known.contains(entry.key())) {
        throw EarlyResponse.unparsable(
            "unknown field " + SafeText.quote(entry.key()) + "; the fields are " + known);
      } else if (fields.put(entry.key(), entry.value()) != null) {
        throw EarlyResponse.unparsable("the field " + entry.key() + " is set twice");
      }
    }
  }

  Optional<String> text(String name) throws EarlyResponse {
    Node value = fields.get(name);
    return value == null ? Optional.empty() : Optional.of(textOf(value, name));
  }

  /** Returns a field that must be there: a list of strings, or one. */
  List<String> texts(String name) throws EarlyResponse {
    Node value = fields.get(name);
    if (value == null) {
      throw EarlyResponse.unparsable("the field " + name + " is missing");
    }
    List<String> texts = new ArrayList<>();
    for (Node item : value instanceof Node.Sequence list ? list.items() : List.of(value)) {
      texts.add(textOf(item, name));
    }
    return texts;
  }

  private static String textOf(Node value, String name) throws EarlyResponse {
    if (value instanceof Node.Scalar scalar && scalar.kind() == Node.Kind.TEXT) {
      return scalar.text();
    }
    throw EarlyResponse.unparsable("the field " + name + " holds something other than a string");
  }

  private static Node parse(PkiRequest request) throws EarlyResponse {
    byte[] bytes = BodyBytes.of(request);
    try {
      return Documents.parseJson(Text.decodeJson(bytes));
    } catch (InputException e) {
      // Only now, since some clients put a character set in this header.
      String encoding = BodyBytes.encodingOf(request);
      throw EarlyResponse.unparsable(
          "cannot read the body: "
              + e.getMessage()
              + (encoding.matches("(?i)|identity|(x-)?gzip")
                  ? ""
                  : "; its Content-Encoding is "
                      + SafeText.quote(encoding)
                      + ", and only gzip is read"));
    }
  }
}
