package dev.certrealm.config;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.internal.tokens.TokenRules;
import dev.certrealm.tls.TlsConfig;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Hands the settings of tokens, delegation and the proxy to their builders. */
record HttpSettings(Section settings, Application application) {

  /**
   * Reports bad settings at once and builds later, since other problems may leave no authenticator.
   */
  Function<PkiAuthenticator, Delegation> delegation() {
    Optional<Boolean> tokens = settings.get(GlobalKeys.TOKENS);
    Optional<String[]> roles = settings.words(GlobalKeys.DELEGATORS);
    Optional<Duration> timeout =
        settings
            .get(GlobalKeys.TOKEN_TIMEOUT)
            .flatMap(given -> settings.build(() -> TokenRules.checkTimeout(given)));
    return authenticator -> {
      Delegation.Builder delegation = Delegation.builder(authenticator);
      tokens.ifPresent(delegation::tokensEnabled);
      roles.ifPresent(delegation::allowedRoles);
      timeout.ifPresent(delegation::tokenTimeout);
      Optional.ofNullable(application.tokenStore()).ifPresent(delegation::tokenStore);
      return delegation.build();
    };
  }

  Optional<TrustedProxy> proxy() {
    List<Key<?>> details =
        List.of(
            GlobalKeys.PROXY_HEADER,
            GlobalKeys.PROXY_CHAIN_HEADER,
            GlobalKeys.PROXY_ADDRESSES,
            GlobalKeys.PROXY_ROLES,
            GlobalKeys.ENVOY_HOP);
    if (!settings.has(GlobalKeys.PROXY_FORMAT) && details.stream().anyMatch(settings::has)) {
      settings.report(
          GlobalKeys.PROXY_FORMAT,
          "it is missing, and other proxy keys are set",
          "name the proxy's product");
    }
    return settings.get(GlobalKeys.PROXY_FORMAT).flatMap(this::proxy);
  }

  private Optional<TrustedProxy> proxy(ProxyFormat format) {
    TrustedProxy.Builder proxy = TrustedProxy.builder(format);
    settings.get(GlobalKeys.PROXY_HEADER).ifPresent(proxy::header);
    settings.get(GlobalKeys.PROXY_CHAIN_HEADER).ifPresent(proxy::chainHeader);
    settings.words(GlobalKeys.PROXY_ADDRESSES).ifPresent(proxy::trustedAddresses);
    settings.words(GlobalKeys.PROXY_ROLES).ifPresent(proxy::trustedRoles);
    settings.get(GlobalKeys.ENVOY_HOP).ifPresent(proxy::envoyHop);
    return settings.build(proxy::build);
  }

  Optional<PkiHandler> handler(
      PkiAuthenticator authenticator,
      Delegation delegation,
      Optional<TrustedProxy> proxy,
      Collection<TlsConfig> contexts) {
    PkiHandler.Builder handler = PkiHandler.builder(authenticator).delegation(delegation);
    proxy.ifPresent(handler::proxy);
    contexts.forEach(handler::tls);
    settings
        .get(GlobalKeys.OPERATOR_ROLES)
        .ifPresent(roles -> handler.operatorRoles(roles.toArray(String[]::new)));
    Optional.ofNullable(application.delegatorHook()).ifPresent(handler::delegatorHook);
    return settings.build(handler::build);
  }
}
