package dev.certrealm.internal.roles;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Compiles the rule language: {@code any}, {@code all}, {@code except} and {@code field}. */
final class RuleParser {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.roles.RuleParser");
  private static final Set<String> FIELDS = Set.of("username", "dn", "groups", "realm.name");

  private RuleParser() {}

  static Rule parse(Node rule) throws InputException {
    return parse(rule, false, false, 1);
  }

  /** {@code denies} holds under an odd number of {@code except}s. */
  private static Rule parse(Node rule, boolean isInAll, boolean denies, int depth)
      throws InputException {
    if (depth > Node.MOST_LEVELS) {
      throw Fields.at(rule, "the rules nest past the limit of 64 levels", "flatten them");
    }
    Node.Entry only = onlyEntry(rule, "a rule", "one of any, all, except and field");
    switch (only.key()) {
      case "any" -> {
        return new Rule.Any(children(only, denies, depth));
      }
      case "all" -> {
        return new Rule.All(children(only, denies, depth));
      }
      case "except" -> {
        if (!isInAll) {
          throw Fields.at(
              rule,
              "except may stand only directly in all",
              "write {\"all\": [..., {\"except\": ...}]}");
        }
        return new Rule.Except(parse(only.value(), false, !denies, depth + 1));
      }
      case "field" -> {
        return field(onlyEntry(only.value(), "field", "the field's name"), denies);
      }
      default ->
          throw Fields.at(
              rule,
              SafeText.quote(only.key()) + " is no kind of rule",
              "write any, all, except or field, in lower case");
    }
  }

  private static List<Rule> children(Node.Entry group, boolean denies, int depth)
      throws InputException {
    if (!(group.value() instanceof Node.Sequence list)) {
      throw Fields.at(group.value(), group.key() + " needs a list of rules", "put them in [...]");
    }
    List<Rule> rules = new ArrayList<>();
    for (Node item : list.items()) {
      rules.add(parse(item, group.key().equals("all"), denies, depth + 1));
    }
    return rules;
  }

  private static Rule field(Node.Entry field, boolean denies) throws InputException {
    String name = field.key();
    List<Node> given = Fields.oneOrMany(field.value());
    List<Node.Scalar> values =
        given.stream().filter(Node.Scalar.class::isInstance).map(Node.Scalar.class::cast).toList();
    if (name.isEmpty()) {
      throw Fields.at(field.value(), "a field has no name", "name one, such as username or dn");
    } else if (values.isEmpty() || values.size() < given.size()) {
      throw Fields.at(
          field.value(),
          "the field " + SafeText.quote(name) + " needs one value, or a flat list of at least one",
          "give strings, numbers, booleans or null");
    } else if (!FIELDS.contains(name) && !name.startsWith(Candidate.METADATA)) {
      LOG.warn(
          "A role rule names the field {}, which is always absent; the fields are username, dn,"
              + " groups, realm.name and metadata.KEY",
          SafeText.quote(name));
    }
    List<Node.Scalar> meant = withUsualSpellings(values, denies);
    try {
      return name.equals(DnRule.FIELD)
          ? new DnRule(meant, denies)
          : new FieldRule(name, meant, denies);
    } catch (InputException e) {
      throw field.line() > 0 ? e.within("line " + field.line()) : e;
    }
  }

  /** Two spellings that look alike may be two users, so only a rule that denies takes both. */
  private static List<Node.Scalar> withUsualSpellings(List<Node.Scalar> values, boolean denies) {
    List<Node.Scalar> all = new ArrayList<>(values);
    for (Lookalike kind : Lookalike.values()) {
      for (Node.Scalar value : List.copyOf(all)) {
        Optional<String> usual = kind.usualSpellingOf(value.text());
        if (usual.isPresent() && denies) {
          all.add(new Node.Scalar(usual.get(), value.kind(), value.line()));
        } else if (usual.isPresent()) {
          LOG.warn("The value {} of a role rule {}", SafeText.quote(value.text()), kind.warning());
        }
      }
    }
    return all;
  }

  private static Node.Entry onlyEntry(Node node, String what, String key) throws InputException {
    if (node instanceof Node.Mapping object && object.entries().size() == 1) {
      return object.entries().get(0);
    }
    throw Fields.at(
        node,
        what + " must be an object with exactly one key, " + key,
        "join several conditions with any or all");
  }
}
