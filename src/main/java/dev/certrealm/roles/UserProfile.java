package dev.certrealm.roles;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.principal.Metadata;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a {@link UserLookup} knows of a user. Immutable: each {@code with} method makes a copy. */
public final class UserProfile {
  private final Set<String> roles;
  private final @Nullable String fullName;
  private final @Nullable String email;
  private final Map<String, Object> metadata;

  private UserProfile(
      Set<String> roles,
      @Nullable String fullName,
      @Nullable String email,
      Map<String, Object> metadata) {
    this.roles = roles;
    this.fullName = fullName;
    this.email = email;
    this.metadata = metadata;
  }

  /** Returns a user with these roles, of which there may be none. */
  public static UserProfile ofRoles(Collection<String> roles) {
    return new UserProfile(Set.copyOf(roles), null, null, Map.of());
  }

  /** Sets the full name. */
  public UserProfile withFullName(@Nullable String name) {
    return new UserProfile(roles, name, email, metadata);
  }

  /** Sets the email address. */
  public UserProfile withEmail(@Nullable String address) {
    return new UserProfile(roles, fullName, address, metadata);
  }

  /**
   * Sets metadata to stand beside the certificate's. Keys that start with {@code pki_} are left
   * out.
   *
   * @throws IllegalArgumentException for a value that is no string, boolean or number, nor a
   *     collection or map of those
   */
  public UserProfile withMetadata(Map<String, ?> facts) {
    Map<String, Object> others = new LinkedHashMap<>(facts);
    others.keySet().removeIf(key -> key.startsWith("pki_"));
    return new UserProfile(roles, fullName, email, Metadata.freeze(others));
  }

  /** Returns the roles. */
  public Set<String> roles() {
    return roles;
  }

  /** Returns the full name. */
  public Optional<String> fullName() {
    return Optional.ofNullable(fullName);
  }

  /** Returns the email address. */
  public Optional<String> email() {
    return Optional.ofNullable(email);
  }

  /** Returns the metadata. */
  public Map<String, Object> metadata() {
    return metadata;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof UserProfile that
        && roles.equals(that.roles)
        && Objects.equals(fullName, that.fullName)
        && Objects.equals(email, that.email)
        && metadata.equals(that.metadata);
  }

  @Override
  public int hashCode() {
    return Objects.hash(roles, fullName, email, metadata);
  }

  @Override
  public String toString() {
    return SafeText.escape("UserProfile[roles=" + new TreeSet<>(roles) + "]");
  }
}
