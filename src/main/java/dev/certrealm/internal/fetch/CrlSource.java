package dev.certrealm.internal.fetch;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.crl.CrlCheck;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.Status;
import dev.certrealm.internal.status.StatusQuery;
import dev.certrealm.internal.status.StatusSource;
import dev.certrealm.internal.status.Target;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The CRLs, complete and delta, at a certificate's HTTP distribution points. */
final class CrlSource implements StatusSource {
  private static final int MOST_ADDRESSES = 10_000;

  private final Fetcher<HeldCrls> fetcher;
  private final Cache<Fetcher.Key, SeenSigners> signers =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_ADDRESSES).build();
  private final CrlDownloads downloads;
  private final @Nullable ListedCrls listed;

  /**
   * The listed CRLs are checked along with what is fetched, as each may cover only some reasons.
   */
  CrlSource(@Nullable ListedCrls listed, CrlDownloads downloads) {
    this.listed = listed;
    this.downloads = downloads;
    this.fetcher = downloads.fetcher();
  }

  @Override
  public Kind kind() {
    return Kind.FETCHED_CRLS;
  }

  @Override
  public Status statusOf(Target target, StatusQuery query) throws FaultException {
    return new Lookup(target, query).fetchUntilKnown();
  }

  @Override
  public boolean holdsRevocationOf(Target target, StatusQuery query) throws FaultException {
    return new Lookup(target, query).statusByAllHeld() instanceof Status.Revoked;
  }

  /** What one CA's certificates fetch is never shared with another's, nor are its failures. */
  private record Question(
      DistinguishedName ca, boolean isForCas, boolean isDelta, SignatureRules rules) {}

  /** The CRLs gathered for one certificate. */
  private final class Lookup {
    private final Target target;
    private final StatusQuery query;
    private final Addresses addresses;
    private final List<Crl> listedCrls;

    private GatheredCrls crls;
    private final List<String> causes = new ArrayList<>();

    Lookup(Target target, StatusQuery query) {
      this.target = target;
      this.query = query;
      this.crls = new GatheredCrls(target, query);
      this.addresses = Addresses.in(target.crlPoints());
      this.listedCrls = listed == null ? List.of() : listed.heldFor(target);
    }

    Status fetchUntilKnown() throws FaultException {
      if (listed != null) {
        crls = listed.gather(target, query, new ArrayList<>());
      }
      for (Crl crl : listedCrls) {
        fetchDeltaOf(crl);
      }
      // A listed complete CRL may have lacked only its delta.
      if (crls.all().size() > listedCrls.size()
          && crls.status() instanceof Status.Good good
          && !(statusByAllHeld() instanceof Status.Revoked)) {
        return good;
      }
      Status status = new Status.Unknown(List.of());
      for (URI address : freshFirst(addresses.usable(), false)) {
        gather(address);
        status = crls.status();
        if (!(status instanceof Status.Unknown)) {
          break;
        }
      }
      // An address that was not asked this time may have told of a revocation before.
      if (!(status instanceof Status.Revoked)
          && statusByAllHeld() instanceof Status.Revoked revoked) {
        return revoked;
      } else if (status instanceof Status.Unknown unknown) {
        causes.addAll(unknown.causes());
        causes.addAll(addresses.passedOver());
        if (addresses.usable().isEmpty()) {
          causes.add("it names no HTTP address for its CRL");
        }
        return new Status.Unknown(causes);
      }
      return status;
    }

    Status statusByAllHeld() throws FaultException {
      Set<Crl> all = new LinkedHashSet<>(listedCrls);
      all.addAll(crls.all());
      addresses.usable().forEach(address -> all.addAll(peek(address, false)));
      Set<URI> deltas = new LinkedHashSet<>(Addresses.in(target.deltaPoints()).usable());
      all.forEach(crl -> deltas.addAll(crl.deltaAddresses(target)));
      deltas.forEach(address -> all.addAll(peek(address, true)));
      return CrlCheck.statusOf(target, all, query);
    }

    private List<Crl> peek(URI address, boolean isDelta) {
      return fetcher
          .peek(key(address, isDelta))
          .map(held -> held.concerning(target))
          .orElse(List.of());
    }

    private void gather(URI address) throws FaultException {
      Fetcher.Key key = key(address, false);
      HeldCrls held = take(key, false, fetcher.get(key, job(key, false), query));
      if (held == null) {
        return;
      }
      if (fetchDeltasOf(held)) {
        // The CA has published a complete CRL since we fetched ours.
        HeldCrls renewed = take(key, false, fetcher.renew(key, job(key, false), query));
        fetchDeltasOf(renewed == null ? held : renewed);
      }
    }

    /** Returns whether a delta was seen that builds on a later CRL than the current one. */
    private boolean fetchDeltasOf(HeldCrls held) throws FaultException {
      boolean isOutdated = false;
      for (Crl crl : held.all()) {
        if (held.current().contains(crl)) {
          isOutdated |= fetchDeltaOf(crl);
        } else if (crl.isFreshAt(query.freshAt())) {
          fetchDeltaOf(crl);
        }
      }
      return isOutdated;
    }

    /**
     * Tries mirrors until a delta fits. Returns whether one was seen that builds on another CRL.
     */
    private boolean fetchDeltaOf(Crl complete) throws FaultException {
      List<URI> mirrors = complete.deltaAddresses(target);
      if (complete.isDelta() || mirrors.isEmpty() || !counts(complete)) {
        return false;
      }
      boolean isOutdated = false;
      for (URI address : freshFirst(mirrors, true)) {
        Fetcher.Key key = key(address, true);
        Fetcher.Result<HeldCrls> result = fetcher.get(key, job(key, true), query);
        HeldCrls deltas = take(key, true, result);
        if (deltas != null && result.isRecent() && deltas.isFreshAt(query.now())) {
          if (deltas.current().stream().anyMatch(delta -> delta.reachesBackTo(complete))) {
            break;
          }
          isOutdated = true;
        }
      }
      return isOutdated;
    }

    /** No address is asked on the word of a forged CRL, or of a revoked signer. */
    private boolean counts(Crl crl) throws FaultException {
      return crl.foreignness(target).isEmpty()
          && crl.mismatch(target).isEmpty()
          && query.signers().of(crl, target, objection -> {}).isPresent();
    }

    private @Nullable HeldCrls take(
        Fetcher.Key key, boolean isDelta, Fetcher.Result<HeldCrls> result) {
      String kind = isDelta ? "the delta CRL from " : "the CRL from ";
      result
          .failure()
          .ifPresent(failure -> causes.add(kind + Addresses.show(key.address()) + ": " + failure));
      result.value().ifPresent(held -> crls.add(result, held, held.concerning(target)));
      return result.value().orElse(null);
    }

    /** While one mirror serves, nobody waits for another that is down. */
    private List<URI> freshFirst(List<URI> mirrors, boolean isDelta) {
      List<Fetcher.Key> keys = mirrors.stream().map(uri -> key(uri, isDelta)).toList();
      List<Fetcher.Key> fresh = fetcher.holding(keys, held -> held.isFreshAt(query.now()));
      return Stream.concat(fresh.stream(), keys.stream())
          .map(Fetcher.Key::address)
          .distinct()
          .toList();
    }

    private CrlDownload job(Fetcher.Key key, boolean isDelta) throws FaultException {
      SeenSigners seen = signers.asMap().computeIfAbsent(key, absent -> new SeenSigners());
      if (seen.widen(query.signers().candidatesFor(target))) {
        fetcher.endPause(key);
      }
      List<Crl> bases = new ArrayList<>();
      if (isDelta) {
        bases.addAll(listedCrls);
        addresses.usable().forEach(address -> bases.addAll(peek(address, false)));
      }
      CrlMerge.Wanted wanted = new CrlMerge.Wanted(target, isDelta);
      SignatureRules rules = query.signatures();
      return downloads.job(
          key, false, now -> new CrlMerge(seen.paths(), bases, rules, wanted, now));
    }

    private Fetcher.Key key(URI address, boolean isDelta) {
      ParsedCertificate ca = target.issuerPath().get(0);
      return new Fetcher.Key(
          address,
          ca.key().publicKey(),
          new Question(ca.subject(), target.isCa(), isDelta, query.signatures()));
    }
  }
}
