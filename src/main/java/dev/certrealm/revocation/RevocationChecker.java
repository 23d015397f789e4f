package dev.certrealm.revocation;

import dev.certrealm.internal.cert.BouncyCastleJars;
import dev.certrealm.internal.crl.CrlFiles;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.fetch.CrlSource;
import dev.certrealm.internal.fetch.OcspSource;
import dev.certrealm.internal.revocation.PathRevocationCheck;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.StatusSource;
import dev.certrealm.trust.Revocation;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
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
 * <p>It opens no connection and starts no thread unless {@link Builder#fetch} is set.
 */
public final class RevocationChecker implements Revocation, AutoCloseable {
  static {
    PathRevocationCheck.OF.set(checker -> checker.pathCheck);
    PathRevocationCheck.BUILDER.set(Builder::new);
  }

  private final List<Runnable> closers = new ArrayList<>();
  private final PathRevocationCheck pathCheck;

  private RevocationChecker(Builder builder, @Nullable CrlFiles crlFiles, @Nullable URI responder) {
    AtomicLong fetchedVersion = new AtomicLong();
    List<StatusSource> sources = new ArrayList<>();
    if (crlFiles != null) {
      sources.add(crlFiles);
    }
    for (Source kind : Objects.requireNonNullElse(builder.fetch, List.<Source>of())) {
      if (kind == Source.CRL) {
        CrlSource crls = new CrlSource(crlFiles, builder.timeout, fetchedVersion::incrementAndGet);
        sources.add(crls);
        closers.add(crls::close);
      } else {
        OcspSource ocsp =
            new OcspSource(responder, builder.timeout, fetchedVersion::incrementAndGet);
        sources.add(ocsp);
        closers.add(ocsp::close);
      }
    }
    this.pathCheck =
        new PathRevocationCheck(
            crlFiles, sources, fetchedVersion, builder.scope, builder.onUnknown);
  }

  /** Starts a checker, which needs {@link Builder#crls}, {@link Builder#fetch} or both. */
  public static Builder builder() {
    return new Builder("revocation");
  }

  /** Ends all fetching, and its threads. The files, and what is still fresh, go on being used. */
  @Override
  public void close() {
    closers.forEach(Runnable::run);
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
    private static final Duration LONGEST_TIMEOUT = Duration.ofMinutes(2);

    private final String prefix;
    private @Nullable List<Path> crls;
    private @Nullable List<Source> fetch;
    private @Nullable String ocspResponder;
    private OnUnknown onUnknown = OnUnknown.REJECT;
    private Scope scope = Scope.CHAIN;
    private Duration timeout = Duration.ofSeconds(5);

    private Builder(String prefix) {
      this.prefix = prefix;
    }

    /**
     * Adds CRL files, PEM or DER, and folders of them. They are consulted before any fetch, and
     * read again only by the authenticator's {@code reload()}.
     */
    public Builder crls(Path... filesOrFolders) {
      Stream<Path> before = crls == null ? Stream.empty() : crls.stream();
      crls = Stream.concat(before, List.of(filesOrFolders).stream()).toList();
      return this;
    }

    /** Asks the addresses in validated certificates, in this order. By default none is asked. */
    public Builder fetch(Source... sources) {
      fetch = List.of(sources);
      return this;
    }

    /** Sends every OCSP request to this HTTP address, in place of the certificates' own. */
    public Builder ocspResponder(String url) {
      ocspResponder = Objects.requireNonNull(url, "url");
      return this;
    }

    /** Sets what happens where nothing usable is known. The default is to reject. */
    public Builder onUnknown(OnUnknown choice) {
      onUnknown = Objects.requireNonNull(choice, "choice");
      return this;
    }

    /** Sets which certificates are checked. The default is the whole chain. */
    public Builder scope(Scope choice) {
      scope = Objects.requireNonNull(choice, "choice");
      return this;
    }

    /**
     * Sets how long a client waits for one server; for all of them together it waits three times as
     * long. The default is 5 seconds.
     */
    public Builder timeout(Duration limit) {
      timeout = Objects.requireNonNull(limit, "limit");
      return this;
    }

    /**
     * Reads the files and builds the checker.
     *
     * @throws dev.certrealm.diagnostics.ConfigurationException with every problem found
     */
    public RevocationChecker build() {
      BouncyCastleJars.requireUsable();
      Problems problems = new Problems(prefix);
      if (crls == null && fetch == null) {
        problems.add(
            "", "it has nothing to check against", "set revocation.crls or revocation.fetch");
      }
      if (fetch != null && fetch.isEmpty()) {
        problems.add("fetch", "it is set but empty", "list crl, ocsp or both, or remove it");
      } else if (fetch != null && Set.copyOf(fetch).size() < fetch.size()) {
        problems.add("fetch", "it lists a source twice", "list each once");
      }
      if (timeout.compareTo(Duration.ofMillis(1)) < 0 || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
        problems.add("timeout", "it is not from 1 ms to 2 minutes", "set one in that range");
      }
      URI responder = responder(problems).orElse(null);
      CrlFiles files = crls == null ? null : CrlFiles.load(crls, problems).orElse(null);
      problems.throwIfAny("the revocation settings");
      return new RevocationChecker(this, files, responder);
    }

    private Optional<URI> responder(Problems problems) {
      if (ocspResponder == null) {
        return Optional.empty();
      }
      if (fetch == null || !fetch.contains(Source.OCSP)) {
        problems.add(
            "ocsp_responder",
            "it is set, but revocation.fetch does not list ocsp",
            "add ocsp there, or remove it");
      }
      Optional<URI> uri = Addresses.parse(ocspResponder);
      if (uri.isEmpty()) {
        // It is not quoted, as it may hold a password.
        problems.add(
            "ocsp_responder",
            "it is not an http or https URL with a host and no user",
            "write it as http://ocsp.example.com/");
      }
      return uri;
    }
  }
}
