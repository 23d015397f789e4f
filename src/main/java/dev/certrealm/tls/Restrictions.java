package dev.certrealm.tls;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.cert.GeneralName.TextForm;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Documents;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.principal.NamePattern;
import dev.certrealm.internal.tls.FieldNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The patterns of a restrictions file. A trusted peer must also have a name that matches one. */
record Restrictions(Path file, List<RestrictedField> fields, List<NamePattern> patterns) {
  private static final String KEY = "trust.subject_name";
  private static final String EXAMPLE =
      "write " + KEY + ": [\"*.example.org\"], or [] to refuse all";

  static Restrictions read(Path file, List<RestrictedField> fields) throws InputException {
    Node document = Documents.read(file);
    try {
      List<Node> values = new ArrayList<>();
      collect("", document, values);
      if (values.size() != 1) {
        throw new InputException(
            values.isEmpty() ? "it has no " + KEY : "it sets " + KEY + " twice", EXAMPLE);
      }
      List<NamePattern> patterns = new ArrayList<>();
      for (String text : textsOf(values.get(0))) {
        patterns.add(NamePattern.compile(text));
      }
      return new Restrictions(file, fields, List.copyOf(patterns));
    } catch (InputException e) {
      throw e.within("cannot read " + file);
    }
  }

  /**
   * Finds the key, nested or dotted. Any other key is an error, as it may be a misspelt
   * restriction.
   */
  private static void collect(String prefix, Node node, List<Node> values) throws InputException {
    if (!(node instanceof Node.Mapping mapping)) {
      return;
    }
    for (Node.Entry entry : mapping.entries()) {
      String name = prefix + entry.key();
      if (name.equals(KEY)) {
        values.add(entry.value());
      } else if (KEY.startsWith(name + ".")) {
        collect(name + ".", entry.value(), values);
      } else {
        throw new InputException(
            "line " + entry.line() + " has the unknown key " + SafeText.quote(name), EXAMPLE);
      }
    }
  }

  private static List<String> textsOf(Node value) throws InputException {
    if (value instanceof Node.Sequence sequence) {
      List<String> texts = new ArrayList<>();
      for (Node item : sequence.items()) {
        texts.add(textOf(item));
      }
      return texts;
    }
    String text = textOf(value);
    return NamePattern.isRegex(text)
        ? List.of(text)
        : Arrays.stream(text.split(",", -1))
            .map(String::strip)
            .filter(part -> !part.isEmpty())
            .toList();
  }

  private static String textOf(Node node) throws InputException {
    if (node instanceof Node.Scalar scalar
        && scalar.kind() != Node.Kind.NULL
        && !scalar.text().isBlank()) {
      return scalar.text().strip();
    }
    throw new InputException("line " + node.line() + " has no pattern where one belongs", EXAMPLE);
  }

  void requireAllowed(ParsedCertificate peer) throws FaultException {
    List<String> names = fields.stream().flatMap(field -> namesIn(peer, field).stream()).toList();
    if (names.stream().noneMatch(name -> patterns.stream().anyMatch(each -> each.matches(name)))) {
      throw new FaultException(
          Reason.NAME_CONSTRAINT,
          "the trust restrictions in %s match no name of %s, which has %s in %s; add a pattern"
              + " there, or change trust_restrictions.x509_fields",
          file,
          peer,
          names.isEmpty()
              ? "none"
              : RefusalMessage.few(names.stream().map(SafeText::quote).toList()),
          FieldNames.anyOf(fields));
    }
  }

  private static List<String> namesIn(ParsedCertificate peer, RestrictedField field) {
    return switch (field) {
      case DNS_NAME -> peer.alternativeNames(TextForm.DNS);
      case OTHER_NAME_COMMON_NAME ->
          peer.otherNames(AttributeTypes.COMMON_NAME).stream()
              .filter(Attribute::isText)
              .map(Attribute::value)
              .toList();
    };
  }
}
