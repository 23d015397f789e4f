package dev.certrealm.internal.http;

import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.http.PkiResponse;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.realm.Authenticator;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

/** What the servlet filter and the command line's server need beyond the handler's API. */
public final class HandlerBridges {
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
