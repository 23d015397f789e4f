package dev.certrealm.internal.fetch;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.ocsp.CertId;
import dev.certrealm.internal.ocsp.OcspAnswer;
import dev.certrealm.internal.ocsp.OcspQuery;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.Freshness;
import dev.certrealm.internal.status.Status;
import dev.certrealm.internal.status.StatusQuery;
import dev.certrealm.internal.status.StatusSource;
import dev.certrealm.internal.status.Target;
import java.net.URI;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The OCSP responders that a certificate names, or the one that the settings put in their place.
 */
final class OcspSource implements StatusSource {
  private static final int MOST_ANSWER_BYTES = 1024 * 1024;
  private static final int MOST_RESPONDERS = 1000;

  private final @Nullable URI override;
  private final Supplier<List<ParsedCertificate>> listedSigners;
  private final Fetcher<OcspAnswer> fetcher;
  private final Http.Limits limits;
  private final Cache<URI, AtomicBoolean> refusesNonces =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_RESPONDERS).build();

  OcspSource(
      @Nullable URI override,
      Supplier<List<ParsedCertificate>> listedSigners,
      Fetcher<OcspAnswer> fetcher,
      Duration timeout) {
    this.override = override;
    this.listedSigners = listedSigners;
    this.fetcher = fetcher;
    this.limits = new Http.Limits(timeout, MOST_ANSWER_BYTES, false);
  }

  @Override
  public Kind kind() {
    return Kind.OCSP;
  }

  @Override
  public Status statusOf(Target target, StatusQuery query) throws FaultException {
    Addresses addresses = addressesOf(target);
    List<String> causes = new ArrayList<>();
    for (Fetcher.Key key : byWhatIsHeld(keys(addresses, target, query), query.now())) {
      OcspQuery ocsp =
          new OcspQuery(
              key.address(),
              target,
              query.signatures(),
              listedSigners.get(),
              refusesNonces.get(key.address(), absent -> new AtomicBoolean()));
      Fetcher.Result<OcspAnswer> result = fetcher.get(key, jobFor(ocsp), query);
      OcspAnswer answer = result.value().orElse(null);
      Status status =
          answer == null ? new Status.Unknown(List.of()) : weigh(key, answer, target, query);
      if (status instanceof Status.Good
          && !result.isRecent()
          && !query.turnsTo(StatusQuery.Resort.OVERDUE_DATA)) {
        status = new Status.Unknown(List.of(Fetcher.OVERDUE));
      }
      if (!(status instanceof Status.Unknown unknown)) {
        return status;
      }
      Stream.concat(result.failure().stream(), unknown.causes().stream())
          .forEach(cause -> causes.add(OcspQuery.nameOf(key.address()) + ": " + cause));
    }
    causes.addAll(addresses.passedOver());
    if (addresses.usable().isEmpty()) {
      causes.add("it names no HTTP address for OCSP, and revocation.ocsp_responder is not set");
    }
    return new Status.Unknown(causes);
  }

  private Fetcher.Job<OcspAnswer> jobFor(OcspQuery ocsp) {

    return (http, held, now) ->
        ocsp.answer(
            request ->
                http.send(
                    Request.ocsp(ocsp.address(), request),
                    limits,
                    answer -> answer.body().readAllBytes()),
            held,
            now);
  }

  @Override
  public boolean holdsRevocationOf(Target target, StatusQuery query) {
    return keys(addressesOf(target), target, query).stream()
        .flatMap(key -> fetcher.peek(key).stream())
        .anyMatch(OcspAnswer::mayRevoke);
  }

  /** A delegate whose own status is unknown can revoke, but can neither clear nor lift a hold. */
  private Status weigh(Fetcher.Key key, OcspAnswer answer, Target target, StatusQuery query)
      throws FaultException {
    if (answer.clearsBySignerOutside(listedSigners.get())) {
      String cause = "its answer's signer is no longer in revocation.ocsp_signers";
      fetcher.discard(key, answer.displaced(), cause, query);
      return answer.displaced() == null
          ? new Status.Unknown(List.of(cause))
          : weigh(key, answer.displaced(), target, query);
    }
    Status signer = standingOfSigner(answer, target, query);
    OcspAnswer displaced = answer.displaced();
    if (signer instanceof Status.Revoked) {
      String cause = signedBy(answer) + ", which is revoked";
      // Its word, even on a revocation, must not keep out that of its successor.
      fetcher.discard(key, displaced, cause, query);
      return displaced == null
          ? new Status.Unknown(List.of(cause))
          : weigh(key, displaced, target, query);
    } else if (signer instanceof Status.Good && displaced != null) {
      fetcher.amend(key, answer, answer.confirmed());
    }
    if (answer.revocation() != null) {
      return answer.revocation();
    } else if (signer instanceof Status.Unknown doubt) {
      String cause =
          signedBy(answer) + ", which lacks nocheck and has no known status (" + doubt.text() + ")";
      return displaced != null && displaced.revocation() != null
          ? displaced.revocation()
          : new Status.Unknown(List.of(cause));
    }
    if (answer.isFreshAt(query.now())) {
      query.reuseThrough(answer.freshUntil());
    }
    return signer instanceof Status.Good good && answer.isFreshAt(query.freshAt())
        ? new Status.Good(Freshness.earlier(query.plusGrace(answer.freshUntil()), good.until()))
        : new Status.Unknown(List.of(answer.staleness()));
  }

  private static String signedBy(OcspAnswer answer) {
    return "its answer is signed by " + answer.delegate();
  }

  /** A responder cannot speak for itself, so only CRLs can tell (RFC 6960, 4.2.2.2.1). */
  private static Status standingOfSigner(OcspAnswer answer, Target target, StatusQuery query)
      throws FaultException {
    ParsedCertificate certificate = answer.delegate();
    if (certificate == null) {
      return Status.Good.UNBOUNDED;
    }
    Target delegate =
        new Target(Stream.concat(Stream.of(certificate), target.issuerPath().stream()).toList());
    Status status = query.statusByCrls(delegate);
    // Where a CRL is to be had, blocking it must not hide that the delegate is on it.
    boolean needsStatus = query.fetchesCrls() && (namesCrl(delegate) || namesCrl(target));
    return needsStatus || status instanceof Status.Revoked ? status : Status.Good.UNBOUNDED;
  }

  private static boolean namesCrl(Target target) {
    return !Addresses.in(target.crlPoints()).usable().isEmpty();
  }

  private Addresses addressesOf(Target target) {
    return override != null
        ? new Addresses(List.of(override), List.of())
        : Addresses.of(target.ocspUris());
  }

  private static List<Fetcher.Key> keys(Addresses addresses, Target target, StatusQuery query) {
    Question question = new Question(CertId.of(target), query.signatures());
    PublicKey ca = target.issuerPath().get(0).key().publicKey();
    return addresses.usable().stream().map(uri -> new Fetcher.Key(uri, ca, question)).toList();
  }

  /** A responder that told of a revocation comes first, then one that nobody need wait for. */
  private Set<Fetcher.Key> byWhatIsHeld(List<Fetcher.Key> keys, Instant now) {
    Set<Fetcher.Key> ordered = new LinkedHashSet<>();
    ordered.addAll(fetcher.holding(keys, OcspAnswer::mayRevoke));
    ordered.addAll(fetcher.holding(keys, answer -> answer.isFreshAt(now)));
    ordered.addAll(keys);
    return ordered;
  }

  private record Question(CertId certificate, SignatureRules rules) {}
}
