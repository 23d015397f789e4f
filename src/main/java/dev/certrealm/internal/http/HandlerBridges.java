package dev.certrealm.internal.http;

import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.http.PkiResponse;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.realm.Authenticator;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;

/** What the filters and the command line's server need beyond the handler's API. */
public final class HandlerBridges {
  /** The longest body that a route reads. */
  public static final int MOST_BODY_BYTES = 1024 * 1024;

  /** Tells whether a request has a bearer token that is ours to check. */
  public static final Bridge<BiPredicate<PkiHandler, PkiRequest>> HAS_TOKEN =
      new Bridge<>(PkiHandler.class);

  /** Tells whether the handler would answer a request. It does not block. */
  public static final Bridge<BiPredicate<PkiHandler, PkiRequest>> IS_ROUTE =
      new Bridge<>(PkiHandler.class);

  /** Gives the header in which the proxy forwards certificates, if there is a proxy. */
  public static final Bridge<Function<PkiHandler, Optional<String>>> FORWARDED_HEADER =
      new Bridge<>(PkiHandler.class);

  /** Sets where the certificates of a request's own connection come from. */
  public static final Bridge<BiConsumer<PkiRequest.Builder, Authenticator.RequestSource>>
      CONNECTION = new Bridge<>(PkiRequest.Builder.class);

  /** Answers any request, for a server that has no pages of its own. */
  public static final Bridge<BiFunction<PkiHandler, PkiRequest, PkiResponse>> STANDALONE =
      new Bridge<>(PkiHandler.class);

  private HandlerBridges() {}
}
