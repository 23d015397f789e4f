package dev.certrealm.internal.boot;

import dev.certrealm.http.PkiHandler;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.spring.PkiReactiveLogin;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.config.annotation.web.reactive.EnableWebFluxSecurity;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.web.server.SecurityWebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Requires a certificate of every request to a WebFlux application. It comes before Boot's own
 * default chains, which then back off; they have one name in Boot 3 and another in Boot 4.
 */
@AutoConfiguration(
    after = PkiAutoConfiguration.class,
    beforeName = {
      "org.springframework.boot.actuate.autoconfigure.security.reactive.ReactiveManagementWebSecurityAutoConfiguration",
      "org.springframework.boot.autoconfigure.security.oauth2.client.reactive.ReactiveOAuth2ClientWebSecurityAutoConfiguration",
      "org.springframework.boot.autoconfigure.security.oauth2.resource.reactive.ReactiveOAuth2ResourceServerAutoConfiguration",
      "org.springframework.boot.autoconfigure.security.reactive.ReactiveSecurityAutoConfiguration",
      "org.springframework.boot.autoconfigure.security.reactive.ReactiveUserDetailsServiceAutoConfiguration",
      "org.springframework.boot.security.autoconfigure.ReactiveUserDetailsServiceAutoConfiguration",
      "org.springframework.boot.security.autoconfigure.actuate.web.reactive.ReactiveManagementWebSecurityAutoConfiguration",
      "org.springframework.boot.security.autoconfigure.web.reactive.ReactiveWebSecurityAutoConfiguration"
    })
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnBean(BootSettings.class)
public final class PkiReactiveAutoConfiguration {
  private static final String SECURITY =
      "org.springframework.security.config.web.server.ServerHttpSecurity";

  /** An application that names realms must not start with every path open. */
  @Bean
  @Lazy(false)
  @ConditionalOnMissingClass(SECURITY)
  Object certrealmNeedsSpringSecurity() {
    Problems problems = new Problems();
    problems.add(
        "certrealm.realms",
        "in a WebFlux application nothing checks certificates without Spring Security",
        "add spring-boot-starter-security");
    throw new BadSettingsException(problems.toException("the application's properties"));
  }

  /** Also beside the application's own chain: writing one must not switch off its checks. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = SECURITY)
  @ConditionalOnMissingBean(annotation = EnableReactiveMethodSecurity.class)
  @EnableReactiveMethodSecurity
  static final class MethodSecurity {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = SECURITY)
  @ConditionalOnMissingBean(SecurityWebFilterChain.class)
  @EnableWebFluxSecurity
  static final class DefaultChain {
    @Bean
    SecurityWebFilterChain certrealmSecurityWebFilterChain(
        ServerHttpSecurity http,
        PkiHandler handler,
        BootSettings settings,
        ObjectProvider<GrantedAuthorityDefaults> defaults) {
      PkiReactiveLogin.Builder login = PkiReactiveLogin.builder(handler);
      defaults.ifAvailable(given -> login.rolePrefix(given.getRolePrefix()));
      // Tokens can be had only from the routes, so those are served where tokens are on.
      return (settings.hasTokens() ? login.serveRoutes() : login)
          .build()
          .addTo(http)
          .authorizeExchange(rules -> rules.anyExchange().authenticated())
          .logout(ServerHttpSecurity.LogoutSpec::disable)
          .build();
    }

    /** Without one, Boot makes up a user whom this chain never asks for, and logs the password. */
    @Bean
    @ConditionalOnMissingBean
    ReactiveUserDetailsService certrealmNoReactivePasswordUsers() {
      return name -> Mono.empty();
    }
  }
}
