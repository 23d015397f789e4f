package resolving;

import dev.certrealm.Authenticated;
import dev.certrealm.servlet.PkiFilter;
import java.security.Principal;
import java.util.List;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Admits alice alone. It is in a package of its own, so that the application does not scan it. */
@RestController
public class OwnResolver implements WebMvcConfigurer, HandlerMethodArgumentResolver {
  @Override
  public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
    resolvers.add(this);
  }

  @Override
  public boolean supportsParameter(MethodParameter parameter) {
    return parameter.getParameterType() == Authenticated.class;
  }

  @Override
  public Object resolveArgument(
      MethodParameter parameter,
      ModelAndViewContainer model,
      NativeWebRequest request,
      WebDataBinderFactory binders) {
    if (!request.getRemoteUser().equals("alice")) {
      throw new ResponseStatusException(HttpStatus.FORBIDDEN);
    }
    return request.getAttribute(PkiFilter.RESULT, NativeWebRequest.SCOPE_REQUEST);
  }

  @GetMapping("/own")
  String own(Authenticated user, Authentication authentication, Principal principal) {
    return user.principal() + " " + authentication.getName() + " " + principal.getName();
  }

  @GetMapping("/failing")
  String failing() {
    throw new UnsupportedOperationException();
  }

  @ExceptionHandler(UnsupportedOperationException.class)
  String sorry(Authenticated user) {
    return "sorry, " + user.principal();
  }
}
