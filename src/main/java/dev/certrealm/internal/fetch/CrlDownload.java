package dev.certrealm.internal.fetch;

import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.crl.CrlOrigin;
import dev.certrealm.internal.crl.CrlReader;
import dev.certrealm.internal.signature.ProviderOutageException;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.BadDataException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Fetches the CRLs at one address, and keeps a copy in the cache folder if there is one.
 *
 * @param isWhole whether the operator says that its CRLs are not split by distribution point
 * @param mergeAt gives the way to check and keep CRLs at a time
 */
record CrlDownload(
    Fetcher.Key key,
    boolean isWhole,
    @Nullable CrlCache cache,
    LargeDownloads large,
    Function<Instant, CrlMerge> mergeAt,
    AtomicBoolean hasBegun)
    implements Fetcher.Job<HeldCrls> {
  static final int MOST_IN_BUNDLE = 1000;

  // Enough for the largest CRL at 2 MiB a second. No client waits for that long.
  private static final Duration LONGEST = Duration.ofMinutes(2);

  @Override
  public HeldCrls fetch(Http http, @Nullable HeldCrls given, Instant now) throws IOException {
    HeldCrls held = given == null ? HeldCrls.NONE : given;
    // A server that errs about what has changed must not keep us on a stale CRL.
    Map<String, String> conditions = held.isFreshAt(now) ? held.conditions() : Map.of();
    HeldCrls next =
        http.send(
            Request.get(key.address(), conditions),
            new Http.Limits(LONGEST, CrlReader.MOST_BYTES, isWhole),
            answer -> {
              if (answer.status() == HttpURLConnection.HTTP_OK) {
                hasBegun.set(true);
                try (InputStream body = large.admit(answer.body(), LONGEST)) {
                  List<Crl> crls = read(body, key.ca() == null ? MOST_IN_BUNDLE : 1);
                  return mergeAt.apply(now).merge(held, crls, conditionsFrom(answer.headers()));
                }
              } else if (conditions.isEmpty()) {
                throw BadDataException.ofHttpStatus(answer.status());
              }
              return held;
            });
    if (cache != null && next.isNewsAfter(held)) {
      cache.write(key, next.toStore());
    }
    return next;
  }

  @Override
  public boolean isDownloading() {
    return hasBegun.get();
  }

  @Override
  public boolean mayRestore(@Nullable HeldCrls held) {
    return cache != null && (held == null || held.all().isEmpty());
  }

  /** Each stored CRL is checked as if it had just been downloaded. */
  @Override
  public Optional<HeldCrls> restore(Instant now) {
    return cache == null
        ? Optional.empty()
        : cache.read(key, in -> verify(readStored(in), mergeAt.apply(now), cache));
  }

  /** One whose signer has expired, or is unknown today, must not take the others with it. */
  private HeldCrls verify(List<Crl> stored, CrlMerge merge, CrlCache from) throws BadDataException {
    List<Crl> verified = new ArrayList<>();
    List<Crl> others = new ArrayList<>();
    try {
      for (Crl crl : stored) {
        Optional<String> objection = merge.objectionTo(crl);
        objection.ifPresent(why -> from.warnOfUnverified(key, why));
        (objection.isEmpty() ? verified : others).add(crl);
      }
      return (verified.isEmpty() ? HeldCrls.NONE : merge.merge(HeldCrls.NONE, verified, Map.of()))
          .withUnverified(others.stream().limit(CrlMerge.MOST_HELD));
    } catch (ProviderOutageException e) {
      from.warnOfUnverified(key, ProviderOutageException.CAUSE);
      return HeldCrls.NONE.withUnverified(stored.stream());
    }
  }

  /** Leaves out what is past the limits, so that forged CRLs cannot spoil the whole file. */
  private List<Crl> readStored(InputStream in) throws IOException {
    List<Crl> crls = new ArrayList<>();
    CrlReader.readDer(
        new BufferedInputStream(in),
        origin(),
        crl -> {
          if (crls.size() < 2 * MOST_IN_BUNDLE && !fillMemory(crls)) {
            crls.add(crl);
          }
        });
    return crls;
  }

  private CrlOrigin origin() {
    return new CrlOrigin("from " + Addresses.show(key.address()), isWhole);
  }

  private static boolean fillMemory(List<Crl> crls) {
    return crls.stream().mapToLong(Crl::retainedBytes).sum() > CrlReader.MOST_BYTES;
  }

  private List<Crl> read(InputStream in, int most) throws IOException {
    List<Crl> crls = new ArrayList<>();
    CrlReader.read(
        in,
        origin(),
        crl -> {
          if (crls.size() == most) {
            throw new BadDataException(
                "it holds more than " + (most == 1 ? "one CRL" : most + " CRLs"));
          } else if (fillMemory(crls)) {
            throw BadDataException.overLimit(CrlReader.MOST_BYTES);
          }
          crls.add(crl);
        });
    return crls;
  }

  /**
   * A file that was changed in the second in which it was served could change again and keep its
   * date, and with it the tag that many servers make from the date (RFC 9110, 8.8.2.2).
   */
  private static Map<String, String> conditionsFrom(HttpHeaders headers) {
    Optional<String> modified = headers.firstValue("last-modified");
    if (modified.isPresent() && modified.equals(headers.firstValue("date"))) {
      return Map.of();
    }
    Map<String, String> conditions = new HashMap<>();
    modified.ifPresent(date -> conditions.put("If-Modified-Since", date));
    headers.firstValue("etag").ifPresent(tag -> conditions.put("If-None-Match", tag));
    conditions.values().removeIf(value -> !value.matches("[ -~]{1,200}"));
    return conditions;
  }
}
