package dev.certrealm.internal.roles;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Documents;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import dev.certrealm.roles.CertificateUser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One of a mapping's {@code role_templates}: it gives one role, or JSON with any number. */
record RoleTemplate(MustacheTemplate template, Map<String, Object> parameters, boolean isJson) {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.roles.RoleTemplate");

  static RoleTemplate parse(Node node) throws InputException {
    Fields fields = new Fields(node, "a role template", List.of("template", "format"));
    Node formatNode =
        fields.optional("format").orElse(new Node.Scalar("string", Node.Kind.TEXT, 0));
    String format = Fields.text(formatNode, "format").toLowerCase(Locale.ROOT);
    if (!format.equals("string") && !format.equals("json")) {
      throw Fields.at(formatNode, SafeText.quote(format) + " is no format", "write string or json");
    }
    Node given = fields.required("template", "add \"template\": {\"source\": \"...\"}");
    // Elasticsearch takes an object here, and prints it as a string of JSON.
    Node body = given instanceof Node.Scalar text ? parseInner(text) : given;
    Fields script = new Fields(body, "template", List.of("source", "lang", "params", "options"));
    Optional<Node> language = script.optional("lang");
    if (language.isPresent() && !Fields.text(language.get(), "lang").equals("mustache")) {
      throw Fields.at(given, "a template's lang must be mustache", "remove it");
    }
    String source = Fields.text(script.required("source", "add the template's text"), "source");
    Map<String, Object> parameters =
        script.optional("params").orElse(null) instanceof Node.Mapping map ? plain(map) : Map.of();
    return new RoleTemplate(new MustacheTemplate(source), parameters, format.equals("json"));
  }

  /** Returns the roles; none, with a warning, where the template fails for this user. */
  List<String> rolesOf(CertificateUser user, String source) {
    Map<String, Object> model = new HashMap<>(parameters);
    model.put("username", user.principal());
    model.put("dn", user.subject().toString());
    model.put("groups", List.copyOf(user.groups()));
    model.put("realm", Map.of("name", user.realm()));
    model.put("metadata", user.metadata());
    try {
      String text = template.render(model, isJson);
      List<String> roles = new ArrayList<>();
      if (!isJson) {
        roles.add(text);
      } else if (!text.isBlank()) {
        for (Node role : Fields.oneOrMany(Documents.parseJson(text))) {
          roles.add(Fields.text(role, "a role"));
        }
      }
      return roles.stream().filter(RoleNames::isValid).toList();
    } catch (InputException e) {
      LOG.warn(
          "A template of {} gives {} no role: {}", SafeText.escape(source), user, e.getMessage());
      return List.of();
    }
  }

  private static Node parseInner(Node.Scalar template) throws InputException {
    try {
      return Documents.parseJson(template.text());
    } catch (InputException e) {
      throw Fields.at(template, "template is not an object", "write {\"source\": \"...\"}");
    }
  }

  private static Map<String, Object> plain(Node.Mapping object) {
    Map<String, Object> map = new HashMap<>();
    object.entries().forEach(entry -> map.put(entry.key(), plainValue(entry.value())));
    return map;
  }

  private static Object plainValue(Node node) {
    if (node instanceof Node.Scalar scalar) {
      return switch (scalar.kind()) {
        case BOOLEAN -> Boolean.valueOf(scalar.text());
        case NULL -> "";
        case TEXT, NUMBER -> scalar.text();
      };
    }
    return node instanceof Node.Sequence list
        ? list.items().stream().map(RoleTemplate::plainValue).toList()
        : plain((Node.Mapping) node);
  }
}
