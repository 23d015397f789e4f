package dev.certrealm.internal.roles;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.BasicCollector;
import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import com.samskivert.mustache.Template;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Json;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The only class that links to jmustache. A template sees maps, lists and text, never a Java
 * method, and has Elasticsearch's functions {@code toJson}, {@code join} and {@code url}.
 */
final class MustacheTemplate {
  private static final Pattern JOIN = Pattern.compile("(?i:join)(?: delimiter='(.*)')?");
  private static final Mustache.Compiler COMPILER =
      Mustache.compiler()
          .escapeHTML(false)
          .defaultValue("")
          .emptyStringIsFalse(true)
          .withCollector(new NoReflection());

  private final Template asText;
  private final Template asJson;

  MustacheTemplate(String source) throws InputException {
    String advice = "use Mustache with no partials, such as team_{{username}}";
    try {
      this.asText = COMPILER.compile(source);
      // Values are escaped in the formatter, since {{{name}}} skips the escaper and could inject
      // JSON.
      this.asJson = COMPILER.withFormatter(value -> inJsonString(value.toString())).compile(source);
      asText.visit(new NoPartials());
    } catch (RuntimeException | StackOverflowError e) {
      throw new InputException(
          SafeText.quote(source) + " is not a template: " + e.getMessage(), advice);
    }
    // The compiler takes a tag that is never closed for text.
    if (source.lastIndexOf("{{") > source.lastIndexOf("}}")) {
      throw new InputException(SafeText.quote(source) + " has a {{ that is never closed", advice);
    }
  }

  String render(Map<String, Object> model, boolean isJson) throws InputException {
    Mustache.CustomContext context =
        name -> model.containsKey(name) ? model.get(name) : function(name, model, isJson);
    try {
      return (isJson ? asJson : asText).execute(context);
    } catch (RuntimeException e) {
      throw new InputException(String.valueOf(e.getMessage()), null);
    }
  }

  private static Mustache.@Nullable Lambda function(
      String name, Map<String, Object> model, boolean isJson) {
    Matcher join = JOIN.matcher(name);
    if (name.equalsIgnoreCase("toJson")) {
      return (body, out) -> {
        Object value = valueAt(body.decompile(), model);
        // As in Elasticsearch, a lone string gets its quotes from the template.
        out.write(value instanceof String text ? written(text, isJson) : Json.write(value));
      };
    } else if (join.matches()) {
      String delimiter = Objects.requireNonNullElse(join.group(1), ",");
      return (body, out) -> {
        Object value = valueAt(body.decompile(), model);
        List<?> items = value instanceof List<?> list ? list : List.of(value);
        out.write(
            items.stream()
                .map(item -> written(item.toString(), isJson))
                .collect(Collectors.joining(delimiter)));
      };
    }
    return name.equalsIgnoreCase("url")
        ? (body, out) -> out.write(URLEncoder.encode(body.execute(), UTF_8))
        : null;
  }

  /**
   * Looks up a name from the template's source, never from rendered text, which a client controls.
   */
  private static Object valueAt(String dottedName, Map<String, Object> model) {
    Object value = model;
    for (String step : dottedName.strip().split("\\.", -1)) {
      value = value instanceof Map<?, ?> map ? map.get(step) : null;
    }
    return value == null ? "" : value;
  }

  private static String written(String text, boolean isJson) {
    return isJson ? inJsonString(text) : text;
  }

  private static String inJsonString(String text) {
    String quoted = Json.write(text);
    return quoted.substring(1, quoted.length() - 1);
  }

  private static final class NoReflection extends BasicCollector {
    @Override
    public <K, V> Map<K, V> createFetcherCache() {
      return new ConcurrentHashMap<>();
    }
  }

  private static final class NoPartials implements Mustache.Visitor {
    @Override
    public void visitText(String text) {}

    @Override
    public void visitVariable(String name) {}

    @Override
    public boolean visitInclude(String name) {
      throw new MustacheException("it includes another template");
    }

    @Override
    public boolean visitParent(String name) {
      return visitInclude(name);
    }

    @Override
    public boolean visitSection(String name) {
      return true;
    }

    @Override
    public boolean visitInvertedSection(String name) {
      return true;
    }
  }
}
