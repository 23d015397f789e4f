package dev.certrealm.testing;

import dev.certrealm.Authenticated;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.realm.Login;
import dev.certrealm.internal.realm.Rejections;
import dev.certrealm.roles.CertificateUser;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.security.auth.x500.X500Principal;

/** Ready-made results, for testing code that only consumes one. */
public final class TestResults {
  private static final String REALM = "test";

  private TestResults() {}

  /** Returns a user of the realm "test" with these roles, no metadata and no chain. */
  public static Authenticated authenticated(String principal, String... roles) {
    return user(principal).roles(roles).build();
  }

  /** Starts a user with more to set. */
  public static UserBuilder user(String principal) {
    return new UserBuilder(Objects.requireNonNull(principal, "principal"));
  }

  /** Returns a rejection by the realm "test". */
  public static Rejected rejected(Reason reason) {
    return rejected(reason, "a test rejects this client for " + reason);
  }

  /** Returns a rejection by the realm "test", with this message. */
  public static Rejected rejected(Reason reason, String message) {
    return Rejections.byAll(
        List.of(REALM), new Fault(Objects.requireNonNull(reason, "reason"), message));
  }

  /** Describes a ready-made user. Not thread-safe. */
  public static final class UserBuilder {
    private final String principal;
    private final Map<String, Object> metadata = new LinkedHashMap<>();
    private String realm = REALM;
    private Set<String> roles = Set.of();
    private List<String> groups = List.of();
    private List<X509Certificate> chain = List.of();
    private Instant validUntil = Instant.parse("9999-12-31T23:59:59Z");

    private UserBuilder(String principal) {
      this.principal = principal;
    }

    /** Sets the realm. The default is "test". */
    public UserBuilder realm(String name) {
      this.realm = Objects.requireNonNull(name, "name");
      return this;
    }

    /** Sets the roles. The default is none. */
    public UserBuilder roles(String... names) {
      this.roles = Set.copyOf(List.of(names));
      return this;
    }

    /** Sets the groups. The default is none. */
    public UserBuilder groups(String... names) {
      this.groups = List.of(names);
      return this;
    }

    /** Adds metadata: a string, a boolean, a number, or a collection or map of those. */
    public UserBuilder metadata(String key, Object value) {
      metadata.put(key, value);
      return this;
    }

    /** Sets the validated path. The default is empty, which a real result's never is. */
    public UserBuilder chain(List<X509Certificate> path) {
      this.chain = List.copyOf(path);
      return this;
    }

    /** Sets the last valid second. The default is the end of the year 9999. */
    public UserBuilder validUntil(Instant last) {
      this.validUntil = Objects.requireNonNull(last, "last");
      return this;
    }

    /** Returns the result. */
    public Authenticated build() {
      CertificateUser user =
          CertificateUser.of(principal, realm, new X500Principal(""), metadata).withGroups(groups);
      return Login.of(user, roles, Set.of(), List.copyOf(chain), validUntil, null).toResult();
    }
  }
}
