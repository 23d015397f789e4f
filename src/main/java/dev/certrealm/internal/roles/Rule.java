package dev.certrealm.internal.roles;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** A condition on a user. Thread-safe. */
interface Rule {
  boolean matches(Candidate candidate);

  /**
   * Returns keys of which every matching user has at least one, or nothing if there are no such.
   *
   * @param load how many rules a key has already; where there is a choice, the fewest win
   */
  Optional<Set<IndexKey>> keys(ToIntFunction<IndexKey> load);

  /** A value of a field, under which a {@link RuleIndex} files a rule. */
  record IndexKey(String field, Object value) {
    static Set<IndexKey> of(String field, Set<Object> values) {
      return values.stream().map(value -> new IndexKey(field, value)).collect(Collectors.toSet());
    }
  }

  record Any(List<Rule> rules) implements Rule {
    @Override
    public boolean matches(Candidate candidate) {
      return rules.stream().anyMatch(rule -> rule.matches(candidate));
    }

    @Override
    public Optional<Set<IndexKey>> keys(ToIntFunction<IndexKey> load) {
      Set<IndexKey> all = new HashSet<>();
      for (Rule rule : rules) {
        Optional<Set<IndexKey>> keys = rule.keys(load);
        if (keys.isEmpty()) {
          return keys;
        }
        all.addAll(keys.get());
      }
      return Optional.of(all);
    }
  }

  record All(List<Rule> rules) implements Rule {
    @Override
    public boolean matches(Candidate candidate) {
      return rules.stream().allMatch(rule -> rule.matches(candidate));
    }

    /** Any one part's keys will do. One that all rules share, such as the realm, would not help. */
    @Override
    public Optional<Set<IndexKey>> keys(ToIntFunction<IndexKey> load) {
      return rules.stream()
          .flatMap(rule -> rule.keys(load).stream())
          .min(Comparator.comparingInt(keys -> keys.stream().mapToInt(load).sum()));
    }
  }

  record Except(Rule rule) implements Rule {
    @Override
    public boolean matches(Candidate candidate) {
      return !rule.matches(candidate);
    }

    @Override
    public Optional<Set<IndexKey>> keys(ToIntFunction<IndexKey> load) {
      return Optional.empty();
    }
  }
}
