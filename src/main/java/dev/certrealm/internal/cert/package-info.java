/**
 * Decodes a certificate's parts. Distinguished names are compared here, in one way for every use on
 * a path.
 */
@NullMarked
package dev.certrealm.internal.cert;

import org.jspecify.annotations.NullMarked;
