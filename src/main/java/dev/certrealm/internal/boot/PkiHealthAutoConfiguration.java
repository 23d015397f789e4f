package dev.certrealm.internal.boot;

import dev.certrealm.PkiStatus;
import dev.certrealm.config.PkiConfig;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;

/** Offers the health indicator {@code certrealm}, on Boot 4. */
@AutoConfiguration(after = PkiAutoConfiguration.class)
@ConditionalOnClass(name = "org.springframework.boot.health.contributor.HealthIndicator")
@ConditionalOnBean(BootSettings.class)
public final class PkiHealthAutoConfiguration {
  @Bean
  @ConditionalOnEnabledHealthIndicator("certrealm")
  @ConditionalOnMissingBean(name = "certrealmHealthIndicator")
  HealthIndicator certrealmHealthIndicator(PkiConfig config) {
    return () -> healthOf(config.status());
  }

  /** A warning is UP, since a restart would mend nothing and clients still log in. */
  private static Health healthOf(PkiStatus status) {
    return (status.health() == PkiStatus.Health.FAILING ? Health.down() : Health.up())
        .withDetail("health", status.health().name())
        .withDetail("causes", status.causes())
        .build();
  }
}
