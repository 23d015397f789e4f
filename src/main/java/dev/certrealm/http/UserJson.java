package dev.certrealm.http;

import dev.certrealm.Authenticated;
import dev.certrealm.internal.realm.Login;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A user, in the layout of Elasticsearch's {@code _authenticate}. */
final class UserJson {
  private UserJson() {}

  /** {@code type} is "realm" or "token". */
  static Map<String, @Nullable Object> of(Authenticated user, String type) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("username", user.principal());
    json.put("roles", user.roles());
    json.put("full_name", user.fullName().orElse(null));
    json.put("email", user.email().orElse(null));
    json.put("metadata", user.metadata());
    json.put("enabled", true);
    json.put("authentication_realm", realm(user.realm(), "pki"));
    String lookup = Login.of(user).lookup();
    json.put("lookup_realm", lookup == null ? realm(user.realm(), "pki") : realm(lookup, "custom"));
    json.put("authentication_type", type);
    return json;
  }

  private static Map<String, String> realm(String name, String type) {
    return new TreeMap<>(Map.of("name", name, "type", type));
  }
}
