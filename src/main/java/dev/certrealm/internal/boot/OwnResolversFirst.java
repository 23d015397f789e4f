package dev.certrealm.internal.boot;

import dev.certrealm.Authenticated;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.MethodParameter;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.HandlerMethodArgumentResolverComposite;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Lets an application's own resolver fill an {@link Authenticated} parameter. Spring MVC takes any
 * {@code Principal} that has no annotation for the request's, and would fail on its type.
 */
final class OwnResolversFirst implements BeanPostProcessor {
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof RequestMappingHandlerAdapter adapter) {
      var own = adapter.getCustomArgumentResolvers();
      adapter.setArgumentResolvers(ownFirst(own, adapter.getArgumentResolvers()));
      adapter.setInitBinderArgumentResolvers(
          ownFirst(own, adapter.getInitBinderArgumentResolvers()));
    } else if (bean instanceof HandlerExceptionResolverComposite all) {
      all.getExceptionResolvers().forEach(each -> postProcessAfterInitialization(each, name));
    } else if (bean instanceof ExceptionHandlerExceptionResolver handlers
        && handlers.getArgumentResolvers() != null) {
      handlers.setArgumentResolvers(
          ownFirst(
              handlers.getCustomArgumentResolvers(),
              handlers.getArgumentResolvers().getResolvers()));
    }
    return bean;
  }

  private static @Nullable List<HandlerMethodArgumentResolver> ownFirst(
      @Nullable List<HandlerMethodArgumentResolver> own,
      @Nullable List<HandlerMethodArgumentResolver> all) {
    if (own == null || own.isEmpty() || all == null) {
      return all;
    }
    List<HandlerMethodArgumentResolver> ordered = new ArrayList<>(all);
    ordered.add(0, new ForAuthenticated().addResolvers(own));
    return ordered;
  }

  private static final class ForAuthenticated extends HandlerMethodArgumentResolverComposite {
    @Override
    public boolean supportsParameter(MethodParameter parameter) {
      return parameter.getParameterType() == Authenticated.class
          && !parameter.hasParameterAnnotations()
          && super.supportsParameter(parameter);
    }
  }
}
