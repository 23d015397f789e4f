package dev.certrealm.internal.boot;

import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches if any property is at or below {@code certrealm.realms}. */
final class OnRealmsCondition extends SpringBootCondition {
  @Override
  public ConditionOutcome getMatchOutcome(
      ConditionContext context, AnnotatedTypeMetadata metadata) {
    return BootSettings.namesRealms(context.getEnvironment())
        ? ConditionOutcome.match("certrealm.realms is set")
        : ConditionOutcome.noMatch("certrealm.realms is not set");
  }
}
