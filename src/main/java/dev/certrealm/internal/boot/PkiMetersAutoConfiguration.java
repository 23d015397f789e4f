package dev.certrealm.internal.boot;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.micrometer.PkiMeters;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** Offers the meters, which Boot binds to each registry. */
@AutoConfiguration(after = PkiAutoConfiguration.class)
@ConditionalOnClass(name = "io.micrometer.core.instrument.binder.MeterBinder")
@ConditionalOnBean(BootSettings.class)
public final class PkiMetersAutoConfiguration {
  @Bean
  @ConditionalOnMissingBean
  PkiMeters certrealmMeters(PkiConfig config) {
    return PkiMeters.of(config);
  }
}
