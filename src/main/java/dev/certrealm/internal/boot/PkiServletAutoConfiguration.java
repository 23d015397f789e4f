package dev.certrealm.internal.boot;

import dev.certrealm.http.PkiHandler;
import dev.certrealm.servlet.PkiFilter;
import dev.certrealm.spring.PkiLogin;
import jakarta.servlet.DispatcherType;
import java.util.EnumSet;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;

/**
 * Requires a certificate of every request to a servlet application. It comes before Boot's own
 * default chains, which then back off; they have one name in Boot 3 and another in Boot 4.
 */
@AutoConfiguration(
    after = PkiAutoConfiguration.class,
    beforeName = {
      "org.springframework.boot.actuate.autoconfigure.security.servlet.ManagementWebSecurityAutoConfiguration",
      "org.springframework.boot.autoconfigure.security.oauth2.client.servlet.OAuth2ClientWebSecurityAutoConfiguration",
      "org.springframework.boot.autoconfigure.security.oauth2.resource.servlet.OAuth2ResourceServerAutoConfiguration",
      "org.springframework.boot.autoconfigure.security.servlet.SecurityAutoConfiguration",
      "org.springframework.boot.autoconfigure.security.servlet.UserDetailsServiceAutoConfiguration",
      "org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration",
      "org.springframework.boot.security.autoconfigure.actuate.web.servlet.ManagementWebSecurityAutoConfiguration",
      "org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration"
    })
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBean(BootSettings.class)
public final class PkiServletAutoConfiguration {
  private static final String SECURITY =
      "org.springframework.security.config.annotation.web.builders.HttpSecurity";
  private static final String WEB_SECURITY = "org.springframework.security.web.SecurityFilterChain";

  // Where Boot puts Spring Security: after the filters that prepare a request.
  private static final int FILTER_ORDER = -100;

  /** Stands in where there is no Spring Security; the nested classes' beans are known by now. */
  @Bean
  @ConditionalOnMissingBean(
      value = PkiFilter.class,
      type = WEB_SECURITY,
      parameterizedContainer = FilterRegistrationBean.class)
  FilterRegistrationBean<PkiFilter> certrealmFilter(
      PkiHandler handler, BootSettings settings, Environment environment) {
    if (environment.containsProperty("management.server.port")) {
      LoggerFactory.getLogger(PkiFilter.class)
          .warn(
              "Without Spring Security, no certificate is asked for at a separate"
                  + " management.server.port");
    }
    FilterRegistrationBean<PkiFilter> registration =
        new FilterRegistrationBean<>(defaultFilter(handler, settings));
    registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
    registration.setOrder(FILTER_ORDER);
    return registration;
  }

  /** Tokens can be had only from the routes, so those are served where tokens are on. */
  private static PkiFilter defaultFilter(PkiHandler handler, BootSettings settings) {
    PkiFilter.Builder filter = PkiFilter.builder(handler);
    return (settings.hasTokens() ? filter.serveRoutes() : filter).build();
  }

  /** Also beside the application's own chain: writing one must not switch off its checks. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = {SECURITY, WEB_SECURITY})
  @ConditionalOnMissingBean(annotation = EnableMethodSecurity.class)
  @EnableMethodSecurity
  static final class MethodSecurity {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = {SECURITY, WEB_SECURITY})
  @ConditionalOnMissingBean(SecurityFilterChain.class)
  @EnableWebSecurity
  static final class DefaultChain {
    @Bean
    SecurityFilterChain certrealmSecurityFilterChain(
        HttpSecurity http, PkiHandler handler, BootSettings settings, ObjectProvider<PkiFilter> own)
        throws Exception {
      PkiFilter filter = own.getIfAvailable(() -> defaultFilter(handler, settings));
      return http.with(PkiLogin.of(filter), Customizer.withDefaults())
          .authorizeHttpRequests(rules -> rules.anyRequest().authenticated())
          .logout(AbstractHttpConfigurer::disable)
          .build();
    }

    /** Without one, Boot makes up a user whom this chain never asks for, and logs the password. */
    @Bean
    @ConditionalOnMissingBean
    UserDetailsService certrealmNoPasswordUsers() {
      return new InMemoryUserDetailsManager();
    }
  }
}
