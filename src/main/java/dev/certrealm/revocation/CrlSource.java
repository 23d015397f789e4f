package dev.certrealm.revocation;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.trust.SignatureRules;
import dev.certrealm.x509.ParsedCertificate;
import java.net.URI;
import java.security.PublicKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** The CRLs, complete and delta, at a certificate's HTTP distribution points. */
final class CrlSource implements StatusSource, AutoCloseable {
  private static final int MOST_THREADS = 4;

  private final Fetcher<Crl> fetcher;
  private final @Nullable CrlFiles files;

  /** The files are judged along with what is fetched, as each may cover only some reasons. */
  CrlSource(@Nullable CrlFiles files, Duration timeout, Runnable onNews) {
    this.files = files;
    this.fetcher = new Fetcher<>(MOST_THREADS, CrlReader.MOST_BYTES, timeout, onNews);
  }

  @Override
  public Status statusOf(Target target, Inquiry inquiry) throws FaultException {
    return new Lookup(target, inquiry).fetchUntilKnown();
  }

  @Override
  public boolean holdsRevocationOf(Target target, Inquiry inquiry) throws FaultException {
    return new Lookup(target, inquiry).judgeAllHeld() instanceof Status.Revoked;
  }

  @Override
  public void close() {
    fetcher.close();
  }

  /** What one CA's certificates fetch is never shared with another's, nor are its failures. */
  private record Question(
      X500Principal ca, PublicKey key, boolean isForCas, boolean isDelta, SignatureRules rules) {}

  /** The CRLs gathered for one certificate. */
  private final class Lookup {
    private final Target target;
    private final Inquiry inquiry;
    private final Addresses addresses;
    private final Set<Crl> crls = new LinkedHashSet<>();
    private final Set<Crl> lackingDelta = new HashSet<>();
    private final List<String> causes = new ArrayList<>();

    Lookup(Target target, Inquiry inquiry) {
      this.target = target;
      this.inquiry = inquiry;
      this.addresses = Addresses.in(target.crlPoints());
      crls.addAll(files == null ? List.of() : files.candidatesFor(target));
    }

    Status fetchUntilKnown() throws FaultException {
      Status status = new Status.Unknown(List.of());
      for (URI address : freshFirst(addresses, false)) {
        gather(address);
        status = CrlJudge.statusOf(target, crls, lackingDelta, inquiry);
        if (!(status instanceof Status.Unknown)) {
          break;
        }
      }
      // An address that was not asked this time may have told of a revocation before.
      if (status instanceof Status.Good && judgeAllHeld() instanceof Status.Revoked revoked) {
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

    Status judgeAllHeld() throws FaultException {
      for (URI address : addresses.usable()) {
        Optional<Crl> complete = fetcher.peek(key(address, false));
        if (complete.isPresent()) {
          crls.add(complete.get());
          for (URI delta : deltaAddresses(complete.get()).usable()) {
            fetcher.peek(key(delta, true)).ifPresent(crls::add);
          }
        }
      }
      return CrlJudge.statusOf(target, crls, inquiry);
    }

    private void gather(URI address) throws FaultException {
      Optional<Crl> fetched = fetch(address, false);
      if (fetched.isEmpty()) {
        return;
      }
      Crl complete = fetched.get();
      List<URI> deltaAddresses = freshFirst(deltaAddresses(complete), true);
      for (URI deltaAddress : deltaAddresses) {
        Crl delta = fetch(deltaAddress, true).filter(this::isFresh).orElse(null);
        if (delta != null && !delta.reachesBackTo(complete)) {
          // The CA has published a complete CRL since we fetched ours.
          lackingDelta.add(complete);
          complete =
              fetcher
                  .renew(key(address, false), job(address, false), inquiry)
                  .value()
                  .orElse(complete);
          crls.add(complete);
        }
        if (delta != null && delta.reachesBackTo(complete)) {
          lackingDelta.remove(complete);
          return;
        }
      }
      // Blocking the delta must not hide what it lists.
      if (!deltaAddresses.isEmpty()) {
        lackingDelta.add(complete);
      }
    }

    private Optional<Crl> fetch(URI address, boolean isDelta) throws FaultException {
      Fetcher.Result<Crl> result =
          fetcher.get(key(address, isDelta), job(address, isDelta), inquiry);
      String name = (isDelta ? "the delta CRL from " : "the CRL from ") + Addresses.show(address);
      result.failure().ifPresent(failure -> causes.add(name + ": " + failure));
      result.value().ifPresent(crls::add);
      return result.value();
    }

    private Addresses deltaAddresses(Crl complete) {
      return Addresses.in(
          Stream.concat(complete.deltaPoints().stream(), target.deltaPoints().stream()).toList());
    }

    /** While one mirror serves, nobody waits for another that is down. */
    private List<URI> freshFirst(Addresses mirrors, boolean isDelta) {
      List<Fetcher.Key> keys = mirrors.usable().stream().map(uri -> key(uri, isDelta)).toList();
      return Stream.concat(fetcher.holding(keys, this::isFresh).stream(), keys.stream())
          .map(Fetcher.Key::address)
          .distinct()
          .toList();
    }

    private boolean isFresh(Crl crl) {
      return crl.isFreshAt(inquiry.now());
    }

    private CrlDownload job(URI address, boolean isDelta) throws FaultException {
      return new CrlDownload(
          address, isDelta, target, inquiry.signers().candidatesFor(target), inquiry.signatures());
    }

    private Fetcher.Key key(URI address, boolean isDelta) {
      ParsedCertificate ca = target.issuerPath().get(0);
      return new Fetcher.Key(
          address,
          new Question(ca.subject(), ca.publicKey(), target.isCa(), isDelta, inquiry.signatures()));
    }
  }
}
