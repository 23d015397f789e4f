package dev.certrealm.revocation;

import dev.certrealm.internal.cert.BouncyCastleJars;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.revocation.PathRevocationCheck;
import dev.certrealm.internal.revocation.RevocationRules;
import dev.certrealm.internal.revocation.Sources;
import dev.certrealm.trust.Revocation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks certificates against CRLs and OCSP responders. Thread-safe; several realms may share one.
 *
 * <pre>{@code
 * RevocationChecker revocation = RevocationChecker.builder().crls(Path.of("crls")).build();
 * PkiRealm staff =
 *     PkiRealm.builder("staff").certificateAuthorities(caFile).revocation(revocation).build();
 * }</pre>
 *
 * <p>It opens no connection and starts no thread unless {@link Builder#fetch} or {@link
 * Builder#crlUrls} is set.
 */
public final class RevocationChecker implements Revocation, AutoCloseable {
  static {
    PathRevocationCheck.OF.set(checker -> checker.pathCheck);
    PathRevocationCheck.BUILDER.set(Builder::new);
  }

  private final Sources sources;
  private final PathRevocationCheck pathCheck;

  private RevocationChecker(Sources sources, RevocationRules rules) {
    this.sources = sources;
    this.pathCheck = new PathRevocationCheck(sources, rules);
  }

  /**
   * Starts a checker, which needs {@link Builder#crls}, {@link Builder#crlUrls} or {@link
   * Builder#fetch}.
   */
  public static Builder builder() {
    return new Builder("revocation");
  }

  /** Ends all fetching, and its threads. The files, and what is still fresh, go on being used. */
  @Override
  public void close() {
    sources.fetching().close();
  }

  /** What can be fetched from the addresses in a certificate. */
  public enum Source {
    /** CRLs, from its HTTP distribution points. */
    CRL,
    /** Answers from its OCSP responders. */
    OCSP
  }

  /** What to do where nothing usable is known. A known revocation rejects either way. */
  public enum OnUnknown {
    /** Reject with {@code REVOCATION_UNKNOWN}. */
    REJECT,
    /** Go on, and log a warning. Whoever can block the sources then gets past revocation. */
    ALLOW
  }

  /** Which certificates on a path are checked. */
  public enum Scope {
    /** The client's, and those of the CAs above it. */
    CHAIN,
    /** The client's alone. */
    LEAF
  }

  /**
   * Builds a {@link RevocationChecker}. Files are read, and everything is checked, in {@link
   * #build()}. Not thread-safe.
   */
  public static final class Builder {
    private final String prefix;
    private final CheckerSettings settings = new CheckerSettings();

    private Builder(String prefix) {
      this.prefix = prefix;
    }

    /**
     * Adds CRL files, PEM or DER, and folders of them. They are consulted before any fetch, and
     * read again only by the authenticator's {@code reload()}.
     */
    public Builder crls(Path... filesOrFolders) {
      settings.crls = plus(settings.crls, filesOrFolders);
      return this;
    }

    /**
     * Adds the http and https addresses of CRLs, for certificates that name none. They are fetched
     * from when an authenticator is built until {@link RevocationChecker#close()}.
     */
    public Builder crlUrls(String... urls) {
      settings.crlUrls = plus(settings.crlUrls, urls);
      return this;
    }

    /** Asks the addresses in validated certificates, in this order. By default none is asked. */
    public Builder fetch(Source... sources) {
      settings.fetch = List.of(sources);
      return this;
    }

    /** Sends every OCSP request to this HTTP address, in place of the certificates' own. */
    public Builder ocspResponder(String url) {
      settings.ocspResponder = Objects.requireNonNull(url, "url");
      return this;
    }

    /** Sets what happens where nothing usable is known. The default is to reject. */
    public Builder onUnknown(OnUnknown choice) {
      settings.onUnknown = Objects.requireNonNull(choice, "choice");
      return this;
    }

    /** Sets which certificates are checked. The default is the whole chain. */
    public Builder scope(Scope choice) {
      settings.scope = Objects.requireNonNull(choice, "choice");
      return this;
    }

    /**
     * Sets how long a client waits for one server; for all of them together it waits three times as
     * long. The default is 5 seconds.
     */
    public Builder timeout(Duration limit) {
      settings.timeout = Objects.requireNonNull(limit, "limit");
      return this;
    }

    /**
     * Sets the longest time between two fetches; the default is an hour. While its source answers,
     * a revocation takes effect within twice this time.
     */
    public Builder refresh(Duration interval) {
      settings.refresh = Objects.requireNonNull(interval, "interval");
      return this;
    }

    /**
     * Sets how long past its next update data still clears, while nothing newer can be had. The
     * default is zero.
     */
    public Builder grace(Duration period) {
      settings.grace = Objects.requireNonNull(period, "period");
      return this;
    }

    /** Keeps fetched CRLs in this folder across restarts. They are checked again when read. */
    public Builder cacheDir(Path folder) {
      settings.cacheDir = Objects.requireNonNull(folder, "folder");
      return this;
    }

    /** Adds files of responder certificates that may answer for any of the realm's CAs. */
    public Builder ocspSigners(Path... files) {
      settings.ocspSigners = plus(settings.ocspSigners, files);
      return this;
    }

    /** Adds other hosts that a redirect may lead to, with {@code *} and {@code ?} as wildcards. */
    public Builder redirectHosts(String... hosts) {
      settings.redirectHosts = plus(settings.redirectHosts, hosts);
      return this;
    }

    /**
     * Says that no CA splits its CRL by distribution point, so that the point named in a CRL from
     * {@link #crls}, or from an https address in {@link #crlUrls}, is ignored. If a CA does split
     * it, one part passes those who are revoked in another.
     */
    public Builder ignoreDistributionPoints(boolean isIgnored) {
      settings.ignoresDistributionPoints = isIgnored;
      return this;
    }

    /**
     * Lets CRLs and OCSP answers that are signed with SHA-1 show a certificate to be good. They
     * always revoke.
     */
    public Builder allowSha1(boolean isAllowed) {
      settings.allowsSha1 = isAllowed;
      return this;
    }

    /**
     * Reads the files and builds the checker.
     *
     * @throws dev.certrealm.diagnostics.ConfigurationException with every problem found
     */
    public RevocationChecker build() {
      BouncyCastleJars.requireUsable();
      return new RevocationChecker(settings.sources(new Problems(prefix)), settings.rules());
    }

    private static <T> List<T> plus(@Nullable List<T> before, T[] more) {
      return Stream.concat(
              before == null ? Stream.empty() : before.stream(), List.of(more).stream())
          .toList();
    }
  }
}
