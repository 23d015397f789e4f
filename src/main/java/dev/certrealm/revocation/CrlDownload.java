package dev.certrealm.revocation;

import dev.certrealm.trust.SignatureRules;
import dev.certrealm.x509.ParsedCertificate;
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
 * Fetches one CRL. It is checked before it is kept, so that a forged, misplaced or replayed one
 * cannot push out the one that is held.
 */
record CrlDownload(
    URI address,
    boolean isDelta,
    Target target,
    List<List<ParsedCertificate>> signerPaths,
    SignatureRules rules)
    implements Fetcher.Job<Crl> {
  // Enough for the largest CRL at 2 MiB a second. No client waits for that long.
  private static final Http.Limits LIMITS =
      new Http.Limits(Duration.ofMinutes(2), CrlReader.MOST_BYTES);

  @Override
  public Crl fetch(Http http, @Nullable Crl held, Instant now) throws IOException {
    Crl crl = http.send(address, null, LIMITS, this::readOne);
    Optional<String> objection = crl.objection(target, now).or(() -> signerObjection(crl));
    if (objection.isPresent()) {
      throw new BadDataException(objection.get());
    } else if (crl.isDelta() != isDelta) {
      throw new BadDataException(isDelta ? "it is not a delta CRL" : "it is only a delta CRL");
    } else if (held != null
        && (held.isLaterThan(crl) || held.thisUpdate().isAfter(crl.thisUpdate()))) {
      throw new BadDataException("it is older than the one that was fetched before");
    }
    return crl;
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

  private Optional<String> signerObjection(Crl crl) {
    List<String> causes = new ArrayList<>();
    for (List<ParsedCertificate> path : signerPaths) {
      if (path.get(0).subject().equals(crl.issuer())
          && CrlSigners.hasSigned(path, crl, rules, causes)) {
        return Optional.empty();
      }
    }
    return Optional.of(CrlSigners.noSigner(crl, causes));
  }
}
