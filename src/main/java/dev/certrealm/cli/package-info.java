/** The command line. Its commands and flags are public; its classes are not. */
@NullMarked
package dev.certrealm.cli;

import org.jspecify.annotations.NullMarked;
