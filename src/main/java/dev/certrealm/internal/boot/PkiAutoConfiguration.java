package dev.certrealm.internal.boot;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.roles.RoleMapper;
import dev.certrealm.roles.UserLookup;
import java.time.Clock;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Lazy;

/** Loads the properties below {@code certrealm}, in an application of any kind. */
@AutoConfiguration
@Conditional(OnRealmsCondition.class)
@ConditionalOnMissingBean({PkiConfig.class, PkiAuthenticator.class, PkiHandler.class})
// For ssl-bundle in a test slice. Listed in the slice's own imports, it would also load the bundles
// of applications that name no realm.
@ImportAutoConfiguration(SslAutoConfiguration.class)
public final class PkiAutoConfiguration {
  /** The other auto-configurations look for this bean, and so back off whenever this one does. */
  @Bean
  BootSettings certrealmSettings(ApplicationContext context) {
    return new BootSettings(context.getEnvironment());
  }

  @Bean
  BootHost certrealmHost(ApplicationContext context, ObjectProvider<SslBundles> bundles) {
    return new BootHost(context, bundles::getIfAvailable);
  }

  /** Never lazy, so that a bad setting stops the start. */
  @Bean
  @Lazy(false)
  PkiConfig certrealmConfig(BootSettings settings, BootHost host, ApplicationContext context) {
    PkiConfig.Loader loader = PkiConfig.loader();
    context.getBeanProvider(Clock.class).ifUnique(loader::clock);
    context.getBeanProvider(TokenStore.class).ifAvailable(loader::tokenStore);
    context.getBeanProvider(RoleMapper.class).orderedStream().forEach(loader::roleMapper);
    context.getBeansOfType(UserLookup.class).forEach(loader::userLookup);
    PkiConfig config = settings.load(loader, host);
    host.onBundleUpdate(config::reload);
    return config;
  }

  @Bean
  PkiAuthenticator certrealmAuthenticator(PkiConfig config) {
    return config.authenticator();
  }

  @Bean
  PkiHandler certrealmHandler(PkiConfig config) {
    return config.handler();
  }
}
