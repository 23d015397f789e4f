package dev.certrealm.spring;

import jakarta.servlet.Filter;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;

/** Makes Spring Security's filter from a test's chain, with the password user carol. */
public final class SpringApp {
  private SpringApp() {}

  /** What an application's {@code SecurityFilterChain} bean does. */
  public interface Chain {
    SecurityFilterChain build(HttpSecurity http) throws Exception;
  }

  /** Returns the filter, in a context that also has these beans. */
  public static Filter filterOf(Chain chain, Object... beans) {
    var context = new AnnotationConfigApplicationContext();
    context.registerBean(Chain.class, () -> chain);
    for (Object bean : beans) {
      context.getBeanFactory().registerSingleton(bean.getClass().getName(), bean);
    }
    context.register(Security.class);
    context.refresh();
    return context.getBean("springSecurityFilterChain", Filter.class);
  }

  @Configuration
  @EnableWebSecurity
  static class Security {
    @Bean
    SecurityFilterChain security(HttpSecurity http, Chain chain) throws Exception {
      return chain.build(http);
    }

    @Bean
    UserDetailsService users() {
      // Not the manager itself, in which Spring would replace the password by a slow hash.
      return name ->
          new InMemoryUserDetailsManager(
                  User.withUsername("carol").password("{noop}sesame").roles("user").build())
              .loadUserByUsername(name);
    }
  }
}
