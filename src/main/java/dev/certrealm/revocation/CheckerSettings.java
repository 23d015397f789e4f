package dev.certrealm.revocation;

import dev.certrealm.internal.crl.CrlFiles;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.fetch.Fetching;
import dev.certrealm.internal.fetch.ListedCrls;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.CertificateSources;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.revocation.RevocationRules;
import dev.certrealm.internal.revocation.Sources;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.StatusSource;
import dev.certrealm.revocation.RevocationChecker.OnUnknown;
import dev.certrealm.revocation.RevocationChecker.Scope;
import dev.certrealm.revocation.RevocationChecker.Source;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a builder was given, and the checks that turn it into a checker's parts. */
final class CheckerSettings {
  private static final Duration LONGEST_TIMEOUT = Duration.ofMinutes(2);
  private static final int LONGEST_HOST = 255;
  private static final Duration YEAR = Duration.ofDays(365);

  @Nullable List<Path> crls;
  @Nullable List<String> crlUrls;
  @Nullable List<Source> fetch;
  @Nullable String ocspResponder;
  @Nullable List<Path> ocspSigners;
  @Nullable List<String> redirectHosts;
  @Nullable Path cacheDir;
  OnUnknown onUnknown = OnUnknown.REJECT;
  Scope scope = Scope.CHAIN;
  Duration timeout = Duration.ofSeconds(5);
  Duration refresh = Duration.ofHours(1);
  Duration grace = Duration.ZERO;
  boolean ignoresDistributionPoints;
  boolean allowsSha1;

  RevocationRules rules() {
    return new RevocationRules(scope, onUnknown, grace, allowsSha1);
  }

  /** Reads the files, or throws with every problem found. */
  Sources sources(Problems problems) {
    List<URI> addresses =
        orNone(crlUrls).stream()
            .flatMap(
                url -> address(url, "crls", "http://pki.example.com/ca.crl", problems).stream())
            .toList();
    checkSources(problems);
    checkTimes(problems);
    URI responder =
        ocspResponder == null
            ? null
            : address(ocspResponder, "ocsp_responder", "http://ocsp.example.com/", problems)
                .orElse(null);
    Predicate<String> isRedirectHost = redirectHosts(problems);
    CrlFiles files =
        orNone(crls).isEmpty()
            ? null
            : CrlFiles.load(orNone(crls), ignoresDistributionPoints, problems).orElse(null);
    Reloadable<List<ListedCertificate>> signers =
        ocspSigners == null ? null : signers(ocspSigners, problems).orElse(null);
    problems.throwIfAny("the revocation settings");

    Supplier<List<ListedCertificate>> listedSigners = signers == null ? List::of : signers::get;
    Fetching fetching = new Fetching(timeout, refresh, grace, isRedirectHost, cacheDir);
    ListedCrls listed =
        files == null && addresses.isEmpty()
            ? null
            : fetching.listedCrls(files, addresses, ignoresDistributionPoints);
    List<StatusSource> inOrder = new ArrayList<>();
    Optional.ofNullable(listed).ifPresent(inOrder::add);
    for (Source kind : orNone(fetch)) {
      inOrder.add(
          kind == Source.CRL
              ? fetching.crlSource(listed)
              : fetching.ocspSource(
                  responder,
                  () -> listedSigners.get().stream().map(ListedCertificate::certificate).toList()));
    }
    List<Reloadable<?>> reloadables = new ArrayList<>();
    Optional.ofNullable(files).map(CrlFiles::reloadable).ifPresent(reloadables::add);
    Optional.ofNullable(signers).ifPresent(reloadables::add);
    return new Sources(
        List.copyOf(inOrder), files, listed, listedSigners, List.copyOf(reloadables), fetching);
  }

  private void checkSources(Problems problems) {
    boolean listsCrls = crls != null || crlUrls != null;
    if (!listsCrls && fetch == null) {
      problems.add(
          "", "it has nothing to check against", "set revocation.crls or revocation.fetch");
    } else if (listsCrls && orNone(crls).isEmpty() && orNone(crlUrls).isEmpty()) {
      problems.add(
          "crls", "it is set but empty", "list at least one file, folder or address, or remove it");
    }
    if (fetch != null && fetch.isEmpty()) {
      problems.add("fetch", "it is set but empty", "list crl, ocsp or both, or remove it");
    } else if (fetch != null && Set.copyOf(fetch).size() < fetch.size()) {
      problems.add("fetch", "it lists a source twice", "list each once");
    }
    if (!orNone(fetch).contains(Source.OCSP)) {
      String unused = "revocation.fetch does not list ocsp";
      requireUnset("ocsp_responder", ocspResponder != null, unused, "add ocsp there", problems);
      requireUnset("ocsp_signers", ocspSigners != null, unused, "add ocsp there", problems);
    }
    if (!orNone(fetch).contains(Source.CRL) && crlUrls == null) {
      requireUnset(
          "cache_dir",
          cacheDir != null,
          "no CRL is fetched",
          "add crl to revocation.fetch",
          problems);
    }
  }

  private static void requireUnset(
      String key, boolean isSet, String why, String remedy, Problems problems) {
    if (isSet) {
      problems.add(key, "it is set, but " + why, remedy + ", or remove it");
    }
  }

  private void checkTimes(Problems problems) {
    requireWithin(
        "timeout", timeout, Duration.ofMillis(1), LONGEST_TIMEOUT, "1 ms to 2 minutes", problems);
    requireWithin(
        "refresh", refresh, Duration.ofSeconds(1), YEAR, "1 second to 365 days", problems);
    requireWithin("grace", grace, Duration.ZERO, YEAR, "0 to 365 days", problems);
  }

  private static void requireWithin(
      String key, Duration value, Duration least, Duration most, String range, Problems problems) {
    if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
      problems.add(key, "it is not from " + range, "set one in that range");
    }
  }

  private static Optional<URI> address(String url, String key, String example, Problems problems) {
    Optional<URI> uri = Addresses.parse(url);
    if (uri.isEmpty()) {
      // It is not quoted, as it may hold a password.
      problems.add(
          key,
          (key.equals("crls") ? "an address in it" : "it")
              + " is not an http or https URL with a host and no user",
          "write it as " + example);
    }
    return uri;
  }

  private Predicate<String> redirectHosts(Problems problems) {
    List<Pattern> patterns = new ArrayList<>();
    for (String host : orNone(redirectHosts)) {
      if (host.matches("[\\w.*?-]+|\\[[\\p{XDigit}:.]+]")) {
        String regex = Pattern.quote(host).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q");
        patterns.add(Pattern.compile(regex, Pattern.CASE_INSENSITIVE));
      } else {
        problems.add(
            "redirect_hosts",
            Addresses.show(host) + " is not a host name",
            "write it without a scheme or port, as *.pki.example.com");
      }
    }
    return host ->
        host.length() <= LONGEST_HOST
            && patterns.stream().anyMatch(pattern -> pattern.matcher(host).matches());
  }

  private static Optional<Reloadable<List<ListedCertificate>>> signers(
      List<Path> files, Problems problems) {
    return Reloadable.load(
        "the OCSP signers",
        files,
        (found, previous) ->
            Optional.of(CertificateSources.ocspSigners("ocsp_signers", files, found)),
        problems);
  }

  private static <T> List<T> orNone(@Nullable List<T> list) {
    return Objects.requireNonNullElse(list, List.of());
  }
}
