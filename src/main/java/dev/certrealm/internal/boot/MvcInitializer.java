package dev.certrealm.internal.boot;

import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/**
 * Installs {@link OwnResolversFirst} wherever Spring MVC is present. It is no auto-configuration,
 * since the applications that need it load their own realms, and those get no bean of ours.
 */
final class MvcInitializer
    implements ApplicationContextInitializer<ConfigurableApplicationContext> {
  private static final String MVC = "org.springframework.web.servlet.DispatcherServlet";

  @Override
  public void initialize(ConfigurableApplicationContext context) {
    if (ClassUtils.isPresent(MVC, MvcInitializer.class.getClassLoader())) {
      // A context may have no bean factory until it is refreshed.
      context.addBeanFactoryPostProcessor(
          beans -> beans.addBeanPostProcessor(new OwnResolversFirst()));
    }
  }
}
