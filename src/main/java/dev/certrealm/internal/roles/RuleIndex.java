package dev.certrealm.internal.roles;

import dev.certrealm.internal.roles.Rule.IndexKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Mappings, filed by the values that their rules ask for, so that their number does not slow a
 * log-in. The index only picks the rules to try; each of those is then applied in full. Immutable.
 */
final class RuleIndex {
  private final List<RuleMapping> mappings;

  // These two hold positions in that list, which is the order of granting.
  private final Map<IndexKey, List<Integer>> byKey = new HashMap<>();
  private final SortedSet<Integer> unfiled = new TreeSet<>();
  private final Set<String> fields = new HashSet<>();

  RuleIndex(List<RuleMapping> mappings) {
    this.mappings = List.copyOf(mappings);
    for (int i = 0; i < mappings.size(); i++) {
      Optional<Set<IndexKey>> keys = mappings.get(i).rule().keys(key -> filedUnder(key).size());
      if (keys.isEmpty()) {
        unfiled.add(i);
      }
      for (IndexKey key : keys.orElse(Set.of())) {
        byKey.computeIfAbsent(key, any -> new ArrayList<>(1)).add(i);
        fields.add(key.field());
      }
    }
  }

  void grant(Candidate candidate, Grants grants) {
    SortedSet<Integer> toTry = new TreeSet<>(unfiled);
    for (String field : fields) {
      List<Object> values =
          field.equals(DnRule.FIELD)
              ? DnRule.endingsOf(candidate)
              : FieldRule.formsOf(field, candidate);
      values.forEach(value -> toTry.addAll(filedUnder(new IndexKey(field, value))));
    }
    toTry.forEach(i -> mappings.get(i).grant(candidate, grants));
  }

  private List<Integer> filedUnder(IndexKey key) {
    return byKey.getOrDefault(key, List.of());
  }
}
