/** Gives a user roles by DN files, rules, templates and the application's look-ups. */
@NullMarked
package dev.certrealm.internal.roles;

import org.jspecify.annotations.NullMarked;
