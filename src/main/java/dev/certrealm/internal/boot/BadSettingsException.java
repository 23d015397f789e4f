package dev.certrealm.internal.boot;

import dev.certrealm.diagnostics.ConfigurationException;

/**
 * Carries the problems past Spring, which logs the message of whatever a bean's factory throws. The
 * summary would otherwise be shown twice.
 */
final class BadSettingsException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  BadSettingsException(ConfigurationException problems) {
    super("the certrealm properties cannot be used", problems);
  }
}
