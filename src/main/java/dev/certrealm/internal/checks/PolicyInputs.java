package dev.certrealm.internal.checks;

import java.util.Set;

/** The four policy inputs of RFC 5280, 6.1.1. */
public record PolicyInputs(
    Set<String> accepted, boolean requireExplicit, boolean inhibitMapping, boolean inhibitAny) {
  public static final String ANY_POLICY = "2.5.29.32.0";
  static final PolicyInputs UNRESTRICTED =
      new PolicyInputs(Set.of(ANY_POLICY), false, false, false);

  boolean accepts(String policy) {
    return accepted.contains(ANY_POLICY) || accepted.contains(policy);
  }
}
