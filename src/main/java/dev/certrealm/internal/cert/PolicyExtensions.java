package dev.certrealm.internal.cert;

import static dev.certrealm.internal.cert.DerValue.OID;
import static dev.certrealm.internal.cert.DerValue.PRIMITIVE_FIELD;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The extensions on certificate policies (RFC 5280, 4.2.1.4, 4.2.1.5 and 4.2.1.11). */
public final class PolicyExtensions {
  private PolicyExtensions() {}

  /** The OIDs of a certificate's policies, and of the kinds of qualifier that they have. */
  public record Policies(List<String> oids, List<String> qualifiers) {}

  /** How many more certificates may go without a policy, and how many may map policies. */
  public record Constraints(int requireExplicitPolicy, int inhibitPolicyMapping) {
    static final Constraints NONE = new Constraints(Extensions.NO_LIMIT, Extensions.NO_LIMIT);
  }

  static Policies policies(DerValue value) throws IOException {
    List<String> oids = new ArrayList<>();
    List<String> qualifiers = new ArrayList<>();
    for (DerValue policy : value.children(SEQUENCE)) {
      DerFields fields = policy.fields();
      oids.add(fields.next(OID).oid());
      DerValue list = fields.optionalLast();
      for (DerValue qualifier : list == null ? List.<DerValue>of() : list.children(SEQUENCE)) {
        DerFields parts = qualifier.fields();
        qualifiers.add(parts.next(OID).oid());
        // X.509 lets the qualifier itself be absent, and nothing here reads it.
        parts.optionalLast();
      }
    }
    return new Policies(oids, qualifiers);
  }

  /** Returns the subject's policies for each of the issuer's. */
  static Map<String, List<String>> mappings(DerValue value) throws IOException {
    Map<String, List<String>> mappings = new HashMap<>();
    for (DerValue pair : value.children(SEQUENCE)) {
      DerFields fields = pair.fields();
      mappings
          .computeIfAbsent(fields.next(OID).oid(), issuers -> new ArrayList<>())
          .add(fields.next(OID).oid());
      fields.end();
    }
    return mappings;
  }

  static Constraints constraints(DerValue value) throws IOException {
    DerFields fields = value.fields();
    int requireExplicitPolicy = limitIn(fields.optional(PRIMITIVE_FIELD));
    int inhibitPolicyMapping = limitIn(fields.optional(PRIMITIVE_FIELD + 1));
    fields.end();
    return new Constraints(requireExplicitPolicy, inhibitPolicyMapping);
  }

  private static int limitIn(@Nullable DerValue field) throws IOException {
    return field == null ? Extensions.NO_LIMIT : field.count();
  }
}
