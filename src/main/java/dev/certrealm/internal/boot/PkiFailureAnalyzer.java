package dev.certrealm.internal.boot;

import dev.certrealm.diagnostics.ConfigurationException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Shows bad settings as Boot's "APPLICATION FAILED TO START", with no stack trace. */
final class PkiFailureAnalyzer extends AbstractFailureAnalyzer<ConfigurationException> {
  @Override
  protected FailureAnalysis analyze(Throwable failure, ConfigurationException cause) {
    return new FailureAnalysis(
        cause.getMessage(), "Correct these settings, and start again.", cause);
  }
}
