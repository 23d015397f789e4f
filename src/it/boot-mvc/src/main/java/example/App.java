package example;

import dev.certrealm.Authenticated;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** An application with no security code of its own. */
@SpringBootApplication
@RestController
public class App {
  public static void main(String[] args) {
    SpringApplication.run(App.class, args);
  }

  @GetMapping("/me")
  String me(@AuthenticationPrincipal Authenticated user) {
    return user.principal() + " of " + user.realm();
  }

  @GetMapping("/admin")
  @PreAuthorize("hasRole('admin')")
  String admin() {
    return "welcome";
  }
}
