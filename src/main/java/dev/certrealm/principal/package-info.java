/** The kinds of alternative name that a user name can be taken from. */
@NullMarked
package dev.certrealm.principal;

import org.jspecify.annotations.NullMarked;
