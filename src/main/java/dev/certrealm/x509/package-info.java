/** Reads certificates from files and bytes, in the forms that real programs write. */
@NullMarked
package dev.certrealm.x509;

import org.jspecify.annotations.NullMarked;
