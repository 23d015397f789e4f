/** What the command line can ask of loaded settings beyond their API. */
@NullMarked
package dev.certrealm.internal.config;

import org.jspecify.annotations.NullMarked;
