/**
 * Says what went wrong. A refused client is a value with a {@link
 * dev.certrealm.diagnostics.Reason}; bad settings are a {@link
 * dev.certrealm.diagnostics.ConfigurationException}.
 */
@NullMarked
package dev.certrealm.diagnostics;

import org.jspecify.annotations.NullMarked;
