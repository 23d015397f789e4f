/** Takes the user name and the metadata from a certificate, and matches patterns over names. */
@NullMarked
package dev.certrealm.internal.principal;

import org.jspecify.annotations.NullMarked;
