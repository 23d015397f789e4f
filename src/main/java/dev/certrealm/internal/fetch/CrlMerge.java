package dev.certrealm.internal.fetch;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.crl.CrlReader;
import dev.certrealm.internal.signature.ProviderOutageException;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.CrlSigners;
import dev.certrealm.internal.status.Freshness;
import dev.certrealm.internal.status.Target;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Adds downloaded CRLs to those that are held. Each replaces only what it covers in its own series,
 * of one key and scope. So nothing forged, misplaced or replayed, and nothing from a signer that
 * turns out to be revoked, can push out a revocation.
 *
 * @param signers the paths of those who may have signed them
 * @param bases other CRLs at hand, not yet checked, that may cover an old delta
 * @param wanted what the address is named for, or null if the operator lists it. The signer of a
 *     listed CRL may be a CA that only clients will show, so it is kept unchecked, until the next
 *     download.
 */
record CrlMerge(
    List<List<ParsedCertificate>> signers,
    List<Crl> bases,
    SignatureRules rules,
    @Nullable Wanted wanted,
    Instant now) {
  // For each key, so that one signer cannot use up another's room.
  static final int MOST_HELD = 16;
  private static final String ANOTHER_KEY =
      " (if the CA has another key, list that certificate too)";

  HeldCrls merge(HeldCrls held, List<Crl> downloaded, Map<String, String> conditions)
      throws BadDataException {
    List<Crl> earlier = new ArrayList<>(held.all());
    earlier.removeIf(crl -> wanted == null && signerOf(crl).isEmpty());
    List<Crl> unverified = verifyAgain(held.unverified(), earlier);
    List<Crl> added = new ArrayList<>();
    List<Crl> unchecked = new ArrayList<>();
    List<Crl> usable = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    for (Crl each : downloaded) {
      requireWanted(each);
      List<ParsedCertificate> signer = signerOf(each).orElse(null);
      Crl crl = signer == null ? each : copyAmong(earlier, each, signer);
      Optional<String> fault = faultOf(crl);
      if (signer != null
          && earlier.stream()
              .anyMatch(old -> isBy(signer, old) && isSound(old) && outdates(old, crl))) {
        fault = Optional.of("it is older than the one that was fetched before");
      }
      if (signer == null) {
        unchecked.add(crl);
      } else if (earlier.stream().noneMatch(old -> replaces(old, crl, signer))) {
        added.add(crl);
        earlier.remove(crl);
      }
      if (signer != null) {
        earlier.removeIf(
            old ->
                isBy(signer, old)
                    && (replaces(crl, old, signer)
                        || bases.stream().anyMatch(base -> replaces(base, old, signer))));
        requireRoom(earlier, crl, signer);
      }
      fault.ifPresentOrElse(faults::add, () -> usable.add(crl));
    }
    earlier.addAll(added);
    // These come last, as a restart reads only so many.
    earlier.addAll(unchecked);
    List<Crl> all = earlier.stream().distinct().toList();
    if (usable.isEmpty()) {
      List<Crl> current = held.current().stream().filter(all::contains).toList();
      return new HeldCrls(all, current, faults.get(0), Map.of(), unverified);
    }
    // One that its CA has given up must not make the rest of a bundle look stale.
    List<Crl> fresh = usable.stream().filter(crl -> crl.isFreshAt(now)).toList();
    return new HeldCrls(all, fresh.isEmpty() ? usable : fresh, null, conditions, unverified);
  }

  /** Adds those that verify by now to the earlier ones, and returns the rest that still may. */
  private List<Crl> verifyAgain(List<Crl> unverified, List<Crl> earlier) {
    List<Crl> rest = new ArrayList<>();
    for (Crl crl : unverified) {
      try {
        if (objectionTo(crl).isEmpty() && signerOf(crl).isPresent()) {
          earlier.add(crl);
        } else if (crl.isFreshAt(now)) {
          rest.add(crl);
        }
      } catch (ProviderOutageException e) {
        rest.add(crl);
      }
    }
    return rest;
  }

  private void requireWanted(Crl crl) throws BadDataException {
    Optional<String> objection = objectionTo(crl);
    if (objection.isPresent()) {
      throw new BadDataException(objection.get());
    }
  }

  /** Says why it cannot be kept for this address. */
  Optional<String> objectionTo(Crl crl) {
    return wanted == null
        ? Optional.empty()
        : crl.foreignness(wanted.target()).or(() -> forgery(crl));
  }

  boolean knowsIssuerOf(Crl crl) {
    return signers.stream().anyMatch(path -> path.get(0).subject().equals(crl.issuer()));
  }

  /** Says why it clears nobody. It is kept all the same, as what it lists is revoked. */
  Optional<String> faultOf(Crl crl) {
    if (wanted == null) {
      return crl.defect(rules, now)
          .or(
              () ->
                  knowsIssuerOf(crl)
                      ? forgery(crl).map(why -> why + ANOTHER_KEY)
                      : Optional.empty());
    } else if (crl.isDelta() != wanted.isDelta()) {
      return Optional.of(wanted.isDelta() ? "it is not a delta CRL" : "it is only a delta CRL");
    }
    return crl.mismatch(wanted.target()).or(() -> crl.defect(rules, now));
  }

  /** An unchanged CRL stays the object that it was, and so is no news. */
  private Crl copyAmong(List<Crl> earlier, Crl crl, List<ParsedCertificate> signer) {
    return earlier.stream()
        .filter(old -> old.hasSignatureOf(crl) && isBy(signer, old))
        .findFirst()
        .orElse(crl);
  }

  private static boolean outdates(Crl old, Crl crl) {
    return old.isDelta() == crl.isDelta()
        && old.scope().equals(crl.scope())
        && old.isLaterThan(crl);
  }

  /** One with a defect never replaces a sound one, nor does one that is dated in the future any. */
  private boolean replaces(Crl later, Crl other, List<ParsedCertificate> signer) {
    return later.covers(other)
        && later.issuer().equals(other.issuer())
        && isBy(signer, later)
        && (isSound(later)
            || (!isSound(other) && Freshness.prematurity(later.thisUpdate(), now).isEmpty()));
  }

  private boolean isSound(Crl crl) {
    return crl.defect(rules, now).isEmpty();
  }

  private boolean isBy(List<ParsedCertificate> signer, Crl crl) {
    return signer.get(0).subject().equals(crl.issuer()) && crl.objection(signer, rules).isEmpty();
  }

  private Optional<List<ParsedCertificate>> signerOf(Crl crl) {
    return signerOf(crl, new ArrayList<>());
  }

  private Optional<List<ParsedCertificate>> signerOf(Crl crl, List<String> causes) {
    return signers.stream()
        .filter(
            path ->
                path.get(0).subject().equals(crl.issuer())
                    && CrlSigners.hasSigned(path, crl, rules, causes))
        .findFirst();
  }

  private Optional<String> forgery(Crl crl) {
    List<String> causes = new ArrayList<>();
    return signerOf(crl, causes).isPresent()
        ? Optional.empty()
        : Optional.of(CrlSigners.noSigner(crl, causes));
  }

  /** Sound ones have room of their own, so that replayed ones with defects cannot keep them out. */
  private void requireRoom(List<Crl> earlier, Crl crl, List<ParsedCertificate> signer)
      throws BadDataException {
    List<Crl> alike =
        earlier.stream().filter(old -> isBy(signer, old) && isSound(old) == isSound(crl)).toList();
    long bytes = crl.retainedBytes() + alike.stream().mapToLong(Crl::retainedBytes).sum();
    if (wanted != null
        ? alike.size() >= MOST_HELD || (!alike.isEmpty() && bytes > CrlReader.MOST_BYTES)
        : alike.size() >= 2 * CrlDownload.MOST_IN_BUNDLE) {
      throw new BadDataException(
          "with the earlier ones that it does not replace, it is over the limit of "
              + (wanted != null ? "16 CRLs or 256 MiB" : "2000 CRLs")
              + " from one signer");
    }
  }

  /** The certificate that names an address, and whether it does so for its delta CRLs. */
  record Wanted(Target target, boolean isDelta) {}
}
