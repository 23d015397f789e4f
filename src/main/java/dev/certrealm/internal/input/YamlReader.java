package dev.certrealm.internal.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Builds the tree from YAML events, which keep each scalar's text and let us bound the depth. */
final class YamlReader {
  private static final int MOST_ALIASED_VALUES = 1_000_000;
  // The parser copies a long value again at each refill, and keeps six bytes for each character.
  private static final int LARGEST_BUFFER = 256 * 1024;
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
  // A value is the text that was typed and its key gives the type, so these tags change nothing.
  private static final Pattern TEXT_TAG =
      Pattern.compile("tag:yaml\\.org,2002:(str|int|float|bool|merge)");
  private static final String NULL_TAG = "tag:yaml.org,2002:null";
  private static final String QUOTE_IT = "if it is meant as text, put the value in single quotes";

  private final Iterator<Event> events;
  private final Map<String, Node> anchors = new HashMap<>();
  private int aliasedValues;

  private YamlReader(Iterator<Event> events) {
    this.events = events;
  }

  static Node read(String text) throws InputException {
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(Integer.MAX_VALUE)
            .setBufferSize(Math.min(text.length() + 2, LARGEST_BUFFER))
            .build();
    // The parser's own messages quote the file, which may hold a password, so none is passed on.
    try {
      return new YamlReader(new ParserImpl(settings, new StreamReader(settings, text)))
          .onlyDocument();
    } catch (MarkedYamlEngineException e) {
      throw explain(e);
    } catch (ReaderException e) {
      long line = text.codePoints().limit(e.getPosition()).filter(c -> c == '\n').count() + 1;
      throw new InputException("line " + line + ": a control character", "remove it");
    } catch (YamlEngineException | IllegalArgumentException e) {
      throw new InputException("it is not valid YAML", "check its quotes and escapes");
    }
  }

  private Node onlyDocument() throws InputException {
    List<Node> documents = new ArrayList<>();
    while (events.hasNext()) {
      if (events.next() instanceof NodeEvent start) {
        Node document = node(start, 1);
        if (!(document instanceof Node.Scalar scalar && scalar.kind() == Node.Kind.NULL)) {
          documents.add(document);
        }
      }
    }
    if (documents.size() > 1) {
      throw at(documents.get(1).line(), "a second YAML document starts", "remove the '---' line");
    }
    return documents.isEmpty() ? new Node.Mapping(List.of(), 1) : documents.get(0);
  }

  private Node node(NodeEvent event, int depth) throws InputException {
    int line = event.getStartMark().map(YamlReader::lineOf).orElse(0);
    if (event instanceof AliasEvent alias) {
      Node aliased = anchors.get(alias.getAlias().getValue());
      if (aliased == null) {
        throw at(line, "a value starts with '*' but names no anchor", QUOTE_IT);
      }
      chargeFor(aliased, depth, line);
      return aliased;
    }
    Node node;
    if (event instanceof ScalarEvent scalar) {
      node = scalar(scalar, line);
    } else {
      Documents.checkDepth(depth, line);
      List<Node> children = new ArrayList<>();
      while (events.next() instanceof NodeEvent child) {
        children.add(node(child, depth + 1));
      }
      boolean isMapping = event.getEventId() == Event.ID.MappingStart;
      node = isMapping ? mapping(children, line) : new Node.Sequence(List.copyOf(children), line);
    }
    event.getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), node));
    return node;
  }

  private static Node scalar(ScalarEvent event, int line) throws InputException {
    String tag = event.getTag().orElse(null);
    boolean isNull =
        NULLS.contains(event.getValue()) && (tag == null ? event.isPlain() : tag.equals(NULL_TAG));
    if (tag != null && !isNull && !TEXT_TAG.matcher(tag).matches()) {
      throw at(line, "a value starts with '!', which makes it a YAML tag", QUOTE_IT);
    }
    return new Node.Scalar(event.getValue(), isNull ? Node.Kind.NULL : Node.Kind.TEXT, line);
  }

  private static Node mapping(List<Node> keysAndValues, int line) throws InputException {
    List<Node.Entry> entries = new ArrayList<>();
    for (int i = 0; i < keysAndValues.size(); i += 2) {
      if (!(keysAndValues.get(i) instanceof Node.Scalar key)) {
        throw at(keysAndValues.get(i).line(), "a key is not plain text", QUOTE_IT);
      }
      entries.add(new Node.Entry(key.text(), keysAndValues.get(i + 1), key.line()));
    }
    return new Node.Mapping(List.copyOf(entries), line);
  }

  /** Aliases of aliases multiply, so each is charged for all that it stands for. */
  private void chargeFor(Node aliased, int depth, int line) throws InputException {
    if (++aliasedValues > MOST_ALIASED_VALUES) {
      throw at(line, "aliases expand past the limit of 1,000,000 values", "write the values out");
    }
    if (aliased instanceof Node.Sequence sequence) {
      Documents.checkDepth(depth, line);
      for (Node item : sequence.items()) {
        chargeFor(item, depth + 1, line);
      }
    } else if (aliased instanceof Node.Mapping mapping) {
      Documents.checkDepth(depth, line);
      for (Node.Entry entry : mapping.entries()) {
        chargeFor(entry.value(), depth + 1, line);
      }
    }
  }

  private static InputException explain(MarkedYamlEngineException e) {
    int line = e.getProblemMark().map(YamlReader::lineOf).orElse(1);
    int startLine = e.getContextMark().map(YamlReader::lineOf).orElse(line);
    String problem = e.getContext() + " " + e.getProblem();
    if (problem.contains("TAB")) {
      return at(line, "a tab, which YAML does not allow here", "indent with spaces");
    } else if (problem.contains("escape")) {
      return at(line, "a backslash inside double quotes", "use single quotes, or double it");
    } else if (problem.contains("quoted scalar")) {
      return at(startLine, "a quote is never closed", "close it");
    } else if (problem.contains("flow")) {
      return at(
          startLine,
          "a list or map in brackets is not valid YAML",
          "close the bracket, and quote any item that holds ${...}, ':' or a bracket");
    } else if (problem.contains("simple key")) {
      return at(startLine, "a key has no ': ' after it", "write key: value, with the space");
    }
    return at(
        line,
        "this is not valid YAML",
        "check the indentation here and just above, and that each key is followed by ': '; "
            + QUOTE_IT);
  }

  private static InputException at(int line, String fact, String advice) {
    return new InputException("line " + line + ": " + fact, advice);
  }

  private static int lineOf(Mark mark) {
    return mark.getLine() + 1;
  }
}
