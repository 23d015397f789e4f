package example;

import dev.certrealm.Authenticated;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** A WebFlux application whose log-in is all in application.yml. */
@SpringBootApplication
@RestController
public class App {
  public static void main(String[] args) {
    SpringApplication.run(App.class, args);
  }

  @GetMapping("/me")
  Mono<String> me(@AuthenticationPrincipal Authenticated user) {
    return Mono.just(user.principal() + " of " + user.realm());
  }

  @GetMapping("/roles")
  Mono<String> roles(Authentication authentication) {
    return Mono.just(authentication.getAuthorities().toString());
  }

  @GetMapping("/admin")
  @PreAuthorize("hasRole('admin')")
  Mono<String> admin() {
    return Mono.just("welcome");
  }
}
