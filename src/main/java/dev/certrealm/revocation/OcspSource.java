package dev.certrealm.revocation;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.trust.SignatureRules;
import dev.certrealm.x509.ParsedCertificate;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ocsp.CertID;
import org.jspecify.annotations.Nullable;

/**
 * The OCSP responders that a certificate names, or the one that the settings put in their place.
 */
final class OcspSource implements StatusSource, AutoCloseable {
  private static final int MOST_THREADS = 16;
  private static final int MOST_BYTES = 64 * 1024 * 1024;

  private final @Nullable URI override;
  private final Duration timeout;
  private final Fetcher<OcspAnswer> fetcher;

  OcspSource(@Nullable URI override, Duration timeout, Runnable onNews) {
    this.override = override;
    this.timeout = timeout;
    this.fetcher = new Fetcher<>(MOST_THREADS, MOST_BYTES, timeout, onNews);
  }

  @Override
  public Status statusOf(Target target, Inquiry inquiry) throws FaultException {
    Addresses addresses = addressesOf(target);
    List<String> causes = new ArrayList<>();
    for (Fetcher.Key key : byWhatIsHeld(keys(addresses, target, inquiry), inquiry.now())) {
      OcspQuery query = new OcspQuery(key.address(), target, inquiry.signatures(), timeout);
      Fetcher.Result<OcspAnswer> result = fetcher.get(key, query, inquiry);
      OcspAnswer answer = result.value().orElse(null);
      String name = OcspQuery.nameOf(key.address());
      if (answer != null && isFromRevokedDelegate(answer, target, inquiry)) {
        String cause = "its answer is signed by " + answer.delegate() + ", which is revoked";
        causes.add(name + ": " + cause);
        // Its word, even on a revocation, must not keep out that of its successor.
        fetcher.discard(key, cause, inquiry.now());
      } else if (answer != null && answer.revocation() != null) {
        return answer.revocation();
      } else if (answer != null && answer.isFreshAt(inquiry.now())) {
        return new Status.Good(answer.freshUntil());
      } else {
        causes.add(name + ": " + result.failure().orElse("its answer is stale"));
      }
    }
    causes.addAll(addresses.passedOver());
    if (addresses.usable().isEmpty()) {
      causes.add("it names no HTTP address for OCSP, and revocation.ocsp_responder is not set");
    }
    return new Status.Unknown(causes);
  }

  @Override
  public boolean holdsRevocationOf(Target target, Inquiry inquiry) {
    return keys(addressesOf(target), target, inquiry).stream()
        .flatMap(key -> fetcher.peek(key).stream())
        .anyMatch(answer -> answer.revocation() != null);
  }

  @Override
  public void close() {
    fetcher.close();
  }

  /** A responder cannot speak for itself, so only CRLs can tell (RFC 6960, 4.2.2.2.1). */
  private static boolean isFromRevokedDelegate(OcspAnswer answer, Target target, Inquiry inquiry)
      throws FaultException {
    ParsedCertificate delegate = answer.delegate();
    return delegate != null
        && inquiry.isOnCrl(
            new Target(Stream.concat(Stream.of(delegate), target.issuerPath().stream()).toList()));
  }

  private Addresses addressesOf(Target target) {
    return override != null
        ? new Addresses(List.of(override), List.of())
        : Addresses.of(target.ocspUris());
  }

  private static List<Fetcher.Key> keys(Addresses addresses, Target target, Inquiry inquiry) {
    Question question = new Question(OcspQuery.idOf(target), inquiry.signatures());
    return addresses.usable().stream().map(uri -> new Fetcher.Key(uri, question)).toList();
  }

  /** A responder that told of a revocation comes first, then one that nobody need wait for. */
  private Set<Fetcher.Key> byWhatIsHeld(List<Fetcher.Key> keys, Instant now) {
    Set<Fetcher.Key> ordered = new LinkedHashSet<>();
    ordered.addAll(fetcher.holding(keys, answer -> answer.revocation() != null));
    ordered.addAll(fetcher.holding(keys, answer -> answer.isFreshAt(now)));
    ordered.addAll(keys);
    return ordered;
  }

  private record Question(CertID certificate, SignatureRules rules) {}
}
