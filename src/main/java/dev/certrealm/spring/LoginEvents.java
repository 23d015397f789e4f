package dev.certrealm.spring;

import dev.certrealm.Rejected;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AuthenticationEventPublisher;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.DefaultAuthenticationEventPublisher;
import org.springframework.security.authentication.event.InteractiveAuthenticationSuccessEvent;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;

/** Publishes the events that Spring Security's own {@code x509()} does. */
final class LoginEvents {
  /** The name in a refused certificate is only a claim, which must not lock its owner out. */
  private static final String NOBODY = "";

  private final ApplicationContext application;
  private final AuthenticationEventPublisher publisher;

  LoginEvents(ApplicationContext application) {
    this.application = application;
    this.publisher =
        application
            .getBeanProvider(AuthenticationEventPublisher.class)
            .getIfUnique(() -> new DefaultAuthenticationEventPublisher(application));
  }

  void succeeded(Authentication user) {
    publisher.publishAuthenticationSuccess(user);
    application.publishEvent(new InteractiveAuthenticationSuccessEvent(user, PkiLogin.class));
  }

  void failed(Rejected rejected, HttpServletRequest request) {
    var attempt = new PreAuthenticatedAuthenticationToken(NOBODY, null);
    attempt.setDetails(new WebAuthenticationDetails(request));
    publisher.publishAuthenticationFailure(
        new BadCredentialsException(rejected.reason() + ": " + rejected.message()), attempt);
  }
}
