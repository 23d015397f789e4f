package dev.certrealm;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.internal.cert.BouncyCastleJars;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.formats.KeyStoreAnchors;
import dev.certrealm.internal.input.Password;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.Trust;
import dev.certrealm.internal.path.TrustBuilder;
import dev.certrealm.internal.principal.GroupSource;
import dev.certrealm.internal.principal.NameSource;
import dev.certrealm.internal.principal.NameSourceBuilder;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.internal.realm.RealmCache;
import dev.certrealm.internal.revocation.PathRevocationCheck;
import dev.certrealm.internal.roles.RoleDocument;
import dev.certrealm.internal.roles.Roles;
import dev.certrealm.internal.roles.RolesBuilder;
import dev.certrealm.principal.SanKind;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.roles.RoleMapper;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.roles.UserLookup;
import dev.certrealm.trust.Revocation;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One population of users: which certificates are trusted, and where their user name is. */
public final class PkiRealm {
  static {
    Realm.OF.set(outer -> outer.inner);
  }

  private final Realm inner;

  private PkiRealm(Realm inner) {
    this.inner = inner;
  }

  /** Starts a realm. It needs something to trust; the user name is the CN unless set otherwise. */
  public static Builder builder(String name) {
    return new Builder(Objects.requireNonNull(name, "name"));
  }

  /** Returns the name that results carry. */
  public String name() {
    return inner.name();
  }

  @Override
  public String toString() {
    return "PkiRealm[" + name() + "]";
  }

  /**
   * Builds a {@link PkiRealm}. Each method stands for the realm setting of the like name. Methods
   * that take certificates add to what is there; a second {@code revocation}, or a second list of
   * usages, extensions or policies, is an error. Files are read, and everything is checked, in
   * {@link #build()}. <strong>They are read again only by {@link
   * PkiAuthenticator#reload()}.</strong> Not thread-safe.
   */
  public static final class Builder {
    static {
      Realm.TRUST_OF.set(builder -> builder.trust);
      Realm.ROLES_OF.set(builder -> builder.roles);
    }

    private final String name;
    private final TrustBuilder trust = new TrustBuilder();
    private final NameSourceBuilder names = new NameSourceBuilder();
    private final RolesBuilder roles = new RolesBuilder();
    private Duration cacheTtl = Duration.ofMinutes(20);
    private int cacheMaxUsers = 100_000;
    private boolean allowsDelegation;
    private @Nullable String groupAttribute;

    private Builder(String name) {
      this.name = name;
    }

    /** Trusts the certificates in these files: roots, intermediates, or single clients. */
    public Builder certificateAuthorities(Path... files) {
      trust.authorities().addFiles(List.of(files));
      return this;
    }

    /** Trusts these certificates: roots, intermediates, or single clients. */
    public Builder certificateAuthorities(Collection<? extends X509Certificate> certificates) {
      trust.authorities().add(certificates);
      return this;
    }

    /** Trusts the anchors in a JKS or PKCS#12 store. The password may be empty, and is copied. */
    public Builder truststore(Path file, char[] password) {
      trust.store().addStore(Objects.requireNonNull(file, "file"), Password.of(password));
      return this;
    }

    /**
     * Trusts the anchors that a loaded store holds now. Later changes to it are not seen.
     *
     * @throws IllegalArgumentException if it is not loaded, or has no trusted certificate
     */
    public Builder truststore(KeyStore store) {
      trust.store().add(KeyStoreAnchors.of(Objects.requireNonNull(store, "store")));
      return this;
    }

    /** Admits the client certificates in these files byte for byte. They never issue others. */
    public Builder pinnedCertificates(Path... files) {
      trust.pinned().addFiles(List.of(files));
      return this;
    }

    /** Admits these client certificates byte for byte. They never issue others. */
    public Builder pinnedCertificates(Collection<? extends X509Certificate> certificates) {
      trust.pinned().add(certificates);
      return this;
    }

    /** Adds files of CAs that help to build paths, and are not trusted themselves. */
    public Builder intermediates(Path... files) {
      trust.intermediates().addFiles(List.of(files));
      return this;
    }

    /** Adds CAs that help to build paths, and are not trusted themselves. */
    public Builder intermediates(Collection<? extends X509Certificate> certificates) {
      trust.intermediates().add(certificates);
      return this;
    }

    /**
     * Has no trust of its own, and accepts <strong>whatever the server's trust manager
     * accepted</strong>, while it is in date. Such a realm takes only an {@code SSLSession}.
     */
    public Builder trustTlsLayer() {
      trust.trustTlsLayer(List.of());
      return this;
    }

    /** Checks each path for revocation. By default nothing is checked. */
    public Builder revocation(Revocation checker) {
      if (!(Objects.requireNonNull(checker, "checker") instanceof RevocationChecker ours)) {
        throw new IllegalArgumentException(
            "give a RevocationChecker, not a " + checker.getClass().getName());
      }
      trust.revocation(PathRevocationCheck.OF.get().apply(ours));
      return this;
    }

    /** Requires the client to carry all of these usages, by name or OID, in place of clientAuth. */
    public Builder extendedKeyUsage(String... namesOrOids) {
      trust.extendedKeyUsage(List.of(namesOrOids));
      return this;
    }

    /**
     * Admits a path on which the client and every CA allow one and the same of these usages, by
     * name or OID. The default is clientAuth alone. It cannot be set beside {@link
     * #extendedKeyUsage}.
     */
    public Builder extendedKeyUsageAnyOf(String... namesOrOids) {
      trust.extendedKeyUsageAnyOf(List.of(namesOrOids));
      return this;
    }

    /**
     * Lets the extensions with these OIDs be critical anywhere on a path, though nothing acts on
     * them. One that certrealm does process stays in force. The default is none.
     */
    public Builder acceptedCriticalExtensions(String... oids) {
      trust.acceptedCriticalExtensions(List.of(oids));
      return this;
    }

    /** Lets SHA-1, DSA, and RSA from 1024 bits pass. The default is false; MD5 never passes. */
    public Builder allowLegacyAlgorithms(boolean allow) {
      trust.allowLegacyAlgorithms(allow);
      return this;
    }

    /** Accepts only paths under one of these certificate policies. The default is any. */
    public Builder acceptedPolicies(String... oids) {
      trust.acceptedPolicies(List.of(oids));
      return this;
    }

    /** Requires a policy to run through the path. The default is true with accepted policies. */
    public Builder requireExplicitPolicy(boolean require) {
      trust.requireExplicitPolicy(require);
      return this;
    }

    /** Stops CAs from mapping one policy to another. The default is false. */
    public Builder inhibitPolicyMapping(boolean inhibit) {
      trust.inhibitPolicyMapping(inhibit);
      return this;
    }

    /** Stops anyPolicy in a certificate from standing for every policy. The default is false. */
    public Builder inhibitAnyPolicy(boolean inhibit) {
      trust.inhibitAnyPolicy(inhibit);
      return this;
    }

    /** Takes the user name from this subject attribute, such as UID; the most specific one wins. */
    public Builder usernameRdnName(String attributeName) {
      names.rdnName(Objects.requireNonNull(attributeName, "attributeName"));
      return this;
    }

    /** Takes the user name from the subject attribute with this OID; the most specific one wins. */
    public Builder usernameRdnOid(String oid) {
      names.rdnOid(Objects.requireNonNull(oid, "oid"));
      return this;
    }

    /** Takes the user name from the first subject alternative name of this kind. */
    public Builder usernameSan(SanKind kind) {
      names.san(Objects.requireNonNull(kind, "kind"));
      return this;
    }

    /**
     * Takes the user name from group 1 of the first match, ignoring case, in the subject laid out
     * as {@code CN=a, OU=b}. A comma or equals sign inside a value never acts as structure.
     *
     * <p>Beside {@link #usernameSan}, it takes group 1 in the first alternative name of that kind
     * which the pattern matches whole. In a URI, letter case counts.
     */
    public Builder usernamePattern(String regex) {
      names.pattern(Objects.requireNonNull(regex, "regex"));
      return this;
    }

    /** Makes a group of each value of this subject attribute, by its name or OID. */
    public Builder groupsRdnName(String attribute) {
      this.groupAttribute = Objects.requireNonNull(attribute, "attribute");
      return this;
    }

    /**
     * Gives each group's name as a role too. Such a role never counts toward delegating or being a
     * proxy. The default is false.
     */
    public Builder unmappedGroupsAsRoles(boolean give) {
      roles.groupsAsRoles(give);
      return this;
    }

    /**
     * Gives roles by a YAML file of roles and their DNs, as Elasticsearch's role_mapping.yml. A
     * realm has one, from a file, a stream or text: the last call counts.
     */
    public Builder roleMappingFile(Path file) {
      roles.dnFile(RoleDocument.Kind.DNS.in(Objects.requireNonNull(file, "file")));
      return this;
    }

    /** Takes the content of a {@link #roleMappingFile} as text. */
    public Builder roleMapping(String yaml) {
      roles.dnFile(RoleDocument.Kind.DNS.in(Objects.requireNonNull(yaml, "yaml")));
      return this;
    }

    /** Reads the content of a {@link #roleMappingFile} from a stream now, and leaves it open. */
    public Builder roleMapping(InputStream yaml) {
      roles.dnFile(RoleDocument.Kind.DNS.in(Objects.requireNonNull(yaml, "yaml")));
      return this;
    }

    /**
     * Gives roles by a JSON file of Elasticsearch's role mappings. A realm has one, from a file, a
     * stream or text: the last call counts.
     */
    public Builder roleRulesFile(Path file) {
      roles.ruleFile(RoleDocument.Kind.RULES.in(Objects.requireNonNull(file, "file")));
      return this;
    }

    /** Takes the content of a {@link #roleRulesFile} as text. */
    public Builder roleRules(String json) {
      roles.ruleFile(RoleDocument.Kind.RULES.in(Objects.requireNonNull(json, "json")));
      return this;
    }

    /** Reads the content of a {@link #roleRulesFile} from a stream now, and leaves it open. */
    public Builder roleRules(InputStream json) {
      roles.ruleFile(RoleDocument.Kind.RULES.in(Objects.requireNonNull(json, "json")));
      return this;
    }

    /**
     * Adds a rule, which gives these roles to whoever matches it. Errors name it by {@code label}.
     */
    public Builder roleRule(String label, RoleRule rule, String... given) {
      roles.rule(
          Objects.requireNonNull(label, "label"),
          Roles.JSON_OF.get().apply(Objects.requireNonNull(rule, "rule")),
          List.of(given));
      return this;
    }

    /** Adds the application's own source of roles. */
    public Builder roleMapper(RoleMapper mapper) {
      roles.mapper(Objects.requireNonNull(mapper, "mapper"));
      return this;
    }

    /**
     * Adds one of the {@code authorization_realms}. The first that knows a user gives all their
     * roles, in place of the files, rules and mappers; a user whom none knows is refused.
     */
    public Builder userLookup(String lookupName, UserLookup lookup) {
      roles.lookup(
          Objects.requireNonNull(lookupName, "lookupName"),
          Objects.requireNonNull(lookup, "lookup"));
      return this;
    }

    /** Sets the roles that every user gets. They never count toward delegating or being a proxy. */
    public Builder anonymousRoles(String... given) {
      roles.anonymous(List.of(given));
      return this;
    }

    /**
     * Sets how long an answer is cached at most. The default is 20 minutes; zero caches nothing.
     */
    public Builder cacheTtl(Duration ttl) {
      this.cacheTtl = Objects.requireNonNull(ttl, "ttl");
      return this;
    }

    /** Sets how many users are cached at most. The default is 100,000. */
    public Builder cacheMaxUsers(int count) {
      this.cacheMaxUsers = count;
      return this;
    }

    /**
     * Takes chains that a trusted proxy or a delegator passes on, which needs trust of the realm's
     * own. The default is false.
     */
    public Builder allowDelegation(boolean allow) {
      this.allowsDelegation = allow;
      return this;
    }

    /**
     * Reads the files and builds the realm.
     *
     * @throws ConfigurationException with every problem found
     */
    public PkiRealm build() {
      BouncyCastleJars.requireUsable();
      Problems problems = new Problems("realms." + name);
      if (name.isBlank() || name.startsWith("_") || !SafeText.escape(name).equals(name)) {
        problems.add(
            "", "a realm's name must be printable, not blank, and not start with '_'", "rename it");
      }
      if (cacheTtl.isNegative()) {
        problems.add("cache.ttl", "it is negative", "give zero to cache nothing");
      }
      if (cacheMaxUsers < 0) {
        problems.add("cache.max_users", "it is negative", "give 0 to cache nothing");
      }
      trust.needOwnTrust("delegation.enabled", allowsDelegation);
      Optional<Roles> mapped = roles.build(problems);
      Optional<Reloadable<Trust>> trusted = trust.build(problems);
      NameSource source = names.build(problems);
      GroupSource groups = GroupSource.of(groupAttribute, problems);
      problems.throwIfAny("the settings of realm " + SafeText.quote(name));
      RealmCache cache = new RealmCache(cacheTtl, cacheMaxUsers);
      return new PkiRealm(
          new Realm(
              name,
              trusted.orElseThrow(),
              source,
              groups,
              mapped.orElseThrow(),
              allowsDelegation,
              cache));
    }
  }
}
