package dev.certrealm;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.Problems;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.input.Reloadable;
import dev.certrealm.principal.Metadata;
import dev.certrealm.principal.NameSource;
import dev.certrealm.principal.NameSourceBuilder;
import dev.certrealm.principal.SanKind;
import dev.certrealm.trust.ListedCertificate;
import dev.certrealm.trust.PresentedChain;
import dev.certrealm.trust.Revocation;
import dev.certrealm.trust.TlsLayer;
import dev.certrealm.trust.Trust;
import dev.certrealm.trust.TrustBuilder;
import dev.certrealm.trust.Verdict;
import dev.certrealm.trust.Verdict.Refused;
import dev.certrealm.trust.Verdict.Stage;
import dev.certrealm.x509.ParsedCertificate;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One population of users: which certificates are trusted, and where their user name is. */
public final class PkiRealm {
  private static final Logger LOG = LoggerFactory.getLogger(PkiRealm.class);

  private final String name;
  private final Reloadable<Trust> trust;
  private final NameSource names;
  private final List<Reloadable<?>> reloadables;

  private PkiRealm(
      String name, Reloadable<Trust> trust, NameSource names, List<Reloadable<?>> crls) {
    this.reloadables = Stream.concat(Stream.of(trust), crls.stream()).toList();
    this.name = name;
    this.trust = trust;
    this.names = names;
  }

  /** Starts a realm. It needs something to trust; the user name is the CN unless set otherwise. */
  public static Builder builder(String name) {
    return new Builder(Objects.requireNonNull(name, "name"));
  }

  /** Returns the name that results carry. */
  public String name() {
    return name;
  }

  /** Returns the certificates that its settings list. */
  @Internal
  public List<ListedCertificate> certificates() {
    return trust.get().certificates();
  }

  /** Returns what it has read from files. */
  @Internal
  public List<Reloadable<?>> reloadables() {
    return reloadables;
  }

  Answer answer(PresentedChain chain, Instant now) {
    Verdict verdict = trust.get().judge(chain, now);
    if (!(verdict instanceof Verdict.Trusted trusted)) {
      return new Answer.No((Refused) verdict);
    }
    String principal;
    try {
      principal = names.nameIn(chain.client());
    } catch (FaultException e) {
      return new Answer.No(new Refused(Stage.NAMING, e.fault(), trusted.path()));
    }
    List<X509Certificate> path = ParsedCertificate.unwrap(trusted.path());
    return new Answer.Yes(
        new Authenticated(
            principal, name, Set.of(), Metadata.of(chain.client()), path, trusted.validUntil()));
  }

  void warnOfDates(Instant now) {
    for (ListedCertificate listed : certificates()) {
      String source = SafeText.escape(listed.source());
      listed
          .dateWarning(now)
          .ifPresent(
              fact -> LOG.warn("Realm {}: {} in {} {}", name, listed.certificate(), source, fact));
    }
  }

  @Override
  public String toString() {
    return "PkiRealm[" + name + "]";
  }

  /**
   * Builds a {@link PkiRealm}. Each method stands for the realm setting of the like name. Methods
   * that take certificates add to what is there. Files are read, and everything is checked, in
   * {@link #build()}. Not thread-safe.
   */
  public static final class Builder {
    private final String name;
    private final TrustBuilder trust = new TrustBuilder();
    private final NameSourceBuilder names = new NameSourceBuilder();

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
      trust.store().addStore(Objects.requireNonNull(file, "file"), password);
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
      return trustTlsLayer(List.of());
    }

    /** Relies on the TLS layer, and judges each chain again by what these contexts trust then. */
    @Internal
    public Builder trustTlsLayer(List<? extends TlsLayer> contexts) {
      trust.trustTlsLayer(contexts);
      return this;
    }

    /** Checks each path for revocation. By default nothing is checked. */
    public Builder revocation(Revocation checker) {
      trust.revocation(Objects.requireNonNull(checker, "checker"));
      return this;
    }

    /** Requires the client to carry all of these usages, by name or OID, in place of clientAuth. */
    public Builder extendedKeyUsage(String... namesOrOids) {
      trust.extendedKeyUsage(List.of(namesOrOids));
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
     */
    public Builder usernamePattern(String regex) {
      names.pattern(Objects.requireNonNull(regex, "regex"));
      return this;
    }

    /** Checks that the realm could take chains that a proxy vouches for: it needs its own trust. */
    @Internal
    public Builder delegationEnabled() {
      trust.needOwnTrust("delegation.enabled");
      return this;
    }

    /**
     * Reads the files and builds the realm.
     *
     * @throws ConfigurationException with every problem found
     */
    public PkiRealm build() {
      Problems problems = new Problems("realms." + name);
      if (name.isBlank() || name.startsWith("_") || !SafeText.escape(name).equals(name)) {
        problems.add(
            "", "a realm's name must be printable, not blank, and not start with '_'", "rename it");
      }
      Optional<Reloadable<Trust>> trusted = trust.build(problems);
      NameSource source = names.build(problems);
      problems.throwIfAny("the settings of realm " + SafeText.quote(name));
      return new PkiRealm(name, trusted.orElseThrow(), source, trust.revocationFiles());
    }
  }
}
