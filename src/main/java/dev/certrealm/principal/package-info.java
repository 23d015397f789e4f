/** Takes the user name from a certificate. It never trims, folds or guesses one. */
@NullMarked
package dev.certrealm.principal;

import org.jspecify.annotations.NullMarked;
