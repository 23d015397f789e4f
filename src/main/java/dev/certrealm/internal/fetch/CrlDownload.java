package dev.certrealm.internal.fetch;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.crl.CrlReader;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.CrlSigners;
import dev.certrealm.internal.status.Target;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Fetches one CRL. It is checked before it is kept, and replaces only what it covers in its own
 * series, of one key and scope. So nothing forged, misplaced or replayed, and nothing from a signer
 * that turns out to be revoked, can push out a revocation.
 *
 * @param bases other CRLs at hand, not yet checked, that may cover an old delta
 */
record CrlDownload(
    URI address,
    boolean isDelta,
    Target target,
    SeenSigners signers,
    List<Crl> bases,
    SignatureRules rules)
    implements Fetcher.Job<HeldCrls> {
  // Enough for the largest CRL at 2 MiB a second. No client waits for that long.
  private static final Http.Limits LIMITS =
      new Http.Limits(Duration.ofMinutes(2), CrlReader.MOST_BYTES);

  // For each key, so that one signer cannot use up another's room.
  private static final int MOST_HELD = 16;

  @Override
  public HeldCrls fetch(Http http, @Nullable HeldCrls held, Instant now) throws IOException {
    Crl crl = http.send(address, null, LIMITS, this::readOne);
    Optional<String> objection = crl.objection(target, now);
    if (objection.isPresent()) {
      throw new BadDataException(objection.get());
    }
    List<ParsedCertificate> signer = signerOf(crl);
    if (crl.isDelta() != isDelta) {
      throw new BadDataException(isDelta ? "it is not a delta CRL" : "it is only a delta CRL");
    }
    List<Crl> kept = new ArrayList<>();
    for (Crl old : held == null ? List.<Crl>of() : held.all()) {
      if (!old.scope().equals(crl.scope()) || !isBy(signer, old)) {
        kept.add(old);
      } else if (old.isLaterThan(crl) || old.thisUpdate().isAfter(crl.thisUpdate())) {
        throw new BadDataException("it is older than the one that was fetched before");
      } else if (crl.isNewsAfter(old) && !crl.covers(old) && !isInBase(old, signer, now)) {
        kept.add(old);
      }
    }
    kept.add(crl);
    requireRoom(kept.stream().filter(each -> isBy(signer, each)).toList());
    return new HeldCrls(List.copyOf(kept));
  }

  private boolean isBy(List<ParsedCertificate> signer, Crl crl) {
    return crl.objection(signer, rules).isEmpty();
  }

  private boolean isInBase(Crl old, List<ParsedCertificate> signer, Instant now) {
    return bases.stream()
        .anyMatch(
            base ->
                base.covers(old) && base.objection(target, now).isEmpty() && isBy(signer, base));
  }

  private static void requireRoom(List<Crl> ofOneKey) throws BadDataException {
    long bytes = ofOneKey.stream().mapToLong(Crl::retainedBytes).sum();
    if (ofOneKey.size() > MOST_HELD || (ofOneKey.size() > 1 && bytes > CrlReader.MOST_BYTES)) {
      throw new BadDataException(
          "with the earlier ones that it does not replace, it is over the limit of 16 CRLs or 256"
              + " MiB from one signer");
    }
  }

  private Crl readOne(InputStream body) throws IOException {
    List<Crl> crls = new ArrayList<>();
    CrlReader.read(
        body,
        "from " + Addresses.show(address),
        crl -> {
          if (!crls.isEmpty()) {
            throw new BadDataException("it holds more than one CRL");
          }
          crls.add(crl);
        });
    return crls.get(0);
  }

  private List<ParsedCertificate> signerOf(Crl crl) throws BadDataException {
    List<String> causes = new ArrayList<>();
    for (List<ParsedCertificate> path : signers.paths()) {
      if (path.get(0).subject().equals(crl.issuer())
          && CrlSigners.hasSigned(path, crl, rules, causes)) {
        return path;
      }
    }
    throw new BadDataException(CrlSigners.noSigner(crl, causes));
  }
}
