package dev.certrealm.internal.cert;

import static dev.certrealm.internal.cert.DerValue.CONSTRUCTED_FIELD;
import static dev.certrealm.internal.cert.DerValue.PRIMITIVE_FIELD;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The name constraints extension (RFC 5280, 4.2.1.10). At least one list has an entry. */
public record NameConstraints(List<Constraint> permitted, List<Constraint> excluded) {
  /**
   * One subtree.
   *
   * @param hasDistances whether it sets a minimum or a maximum, which the RFC forbids
   */
  public record Constraint(GeneralName base, boolean hasDistances) {}

  static NameConstraints of(DerValue value) throws IOException {
    DerFields fields = value.fields();
    List<Constraint> permitted = subtreesIn(fields.optional(CONSTRUCTED_FIELD));
    List<Constraint> excluded = subtreesIn(fields.optional(CONSTRUCTED_FIELD + 1));
    fields.end();
    if (permitted.isEmpty() && excluded.isEmpty()) {
      throw DerValue.notDer();
    }
    return new NameConstraints(permitted, excluded);
  }

  private static List<Constraint> subtreesIn(@Nullable DerValue list) throws IOException {
    if (list == null) {
      return List.of();
    } else if (list.length() == 0) {
      throw DerValue.notDer();
    }
    List<Constraint> subtrees = new ArrayList<>();
    for (DerValue subtree : list.children(list.tag())) {
      DerFields fields = subtree.fields();
      GeneralName base = GeneralName.of(fields.nextOfAnyType());
      DerValue minimum = fields.optional(PRIMITIVE_FIELD);
      DerValue maximum = fields.optional(PRIMITIVE_FIELD + 1);
      fields.end();
      subtrees.add(
          new Constraint(base, (minimum != null && minimum.count() != 0) || maximum != null));
    }
    return List.copyOf(subtrees);
  }
}
