package dev.certrealm.internal.roles;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The roles that a realm's files and rules give one user. It serves one thread. */
public final class Grants {
  private final Map<String, List<String>> sources = new HashMap<>();
  private final Set<String> own = new HashSet<>();
  private final Set<String> groupNames = new HashSet<>();

  Grants() {}

  /** Returns each role, with the mappings that give it. */
  public Map<String, List<String>> sources() {
    return sources;
  }

  /** Returns the roles that are more than a group's name. */
  public Set<String> own() {
    return own;
  }

  /** Returns the roles that the user has since a group is so named, and a CA chose that name. */
  public Set<String> groupNames() {
    return groupNames;
  }

  void add(String role, String source, boolean isGroupName) {
    sources.computeIfAbsent(role, any -> new ArrayList<>(1)).add(source);
    (isGroupName ? groupNames : own).add(role);
  }
}
