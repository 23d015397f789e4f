/** The command line: check, validate and serve. */
@NullMarked
package dev.certrealm.internal.cli;

import org.jspecify.annotations.NullMarked;
