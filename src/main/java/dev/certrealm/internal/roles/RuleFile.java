package dev.certrealm.internal.roles;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.input.OptionalLibrary;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Reads what {@code GET /_security/role_mapping} prints, or the body of one {@code PUT}. */
final class RuleFile {
  private static final List<String> FIELDS =
      List.of("enabled", "rules", "roles", "role_templates", "metadata");

  private RuleFile() {}

  /** Returns the enabled mappings. The others are checked too. */
  static RuleIndex read(Node content, String file, Consumer<InputException> faults)
      throws InputException {
    if (!(content instanceof Node.Mapping top)) {
      throw new InputException(
          "cannot use " + file + ": it holds no JSON object",
          "save what GET /_security/role_mapping prints");
    }
    boolean isOne = isOneMapping(top);
    List<RuleMapping> mappings = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Node.Entry entry : isOne ? List.of(new Node.Entry("", top, 1)) : top.entries()) {
      String source =
          "the mapping " + (isOne ? "" : SafeText.quote(entry.key()) + " ") + "in " + file;
      try {
        if (!names.add(entry.key())) {
          throw Fields.at(entry.value(), "another mapping has this name", "rename one of them");
        }
        mapping(entry.value(), source).ifPresent(mappings::add);
      } catch (InputException e) {
        faults.accept(e.within(source));
      }
    }
    return new RuleIndex(mappings);
  }

  /** A mapping may itself be named "rules" or "roles", but then it holds rules of its own. */
  private static boolean isOneMapping(Node.Mapping top) {
    return top.entries().stream()
        .filter(entry -> FIELDS.contains(entry.key()))
        .anyMatch(
            entry ->
                !(entry.value() instanceof Node.Mapping inner
                    && inner.entries().stream().anyMatch(each -> each.key().equals("rules"))));
  }

  private static Optional<RuleMapping> mapping(Node node, String source) throws InputException {
    Fields fields = new Fields(node, "a mapping", FIELDS);
    boolean enabled = isTrue(fields.required("enabled", "add \"enabled\": true"));
    Rule rule = RuleParser.parse(fields.required("rules", "add the rule to match"));
    List<String> roles = new ArrayList<>();
    for (Node role : fields.list("roles")) {
      roles.add(RoleNames.require(Fields.text(role, "a role")));
    }
    List<RoleTemplate> templates = new ArrayList<>();
    for (Node template : fields.list("role_templates")) {
      OptionalLibrary.MUSTACHE.require("role_templates");
      templates.add(RoleTemplate.parse(template));
    }
    if (roles.isEmpty() == templates.isEmpty()) {
      throw Fields.at(
          node,
          "it has "
              + (roles.isEmpty() ? "neither roles nor" : "both roles and")
              + " role_templates",
          "give exactly one of the two");
    }
    // Keys that start with '_' pass: Elasticsearch refuses them in a PUT, but prints its own.
    Node metadata = fields.optional("metadata").orElse(null);
    if (metadata != null && !(metadata instanceof Node.Mapping)) {
      throw Fields.at(metadata, "metadata must be an object", "write {} or remove it");
    }
    return enabled
        ? Optional.of(new RuleMapping(source, rule, roles, templates))
        : Optional.empty();
  }

  private static boolean isTrue(Node enabled) throws InputException {
    if (enabled instanceof Node.Scalar value && value.text().matches("true|false")) {
      return value.text().equals("true");
    }
    throw Fields.at(enabled, "enabled is not a boolean", "write true or false");
  }
}
