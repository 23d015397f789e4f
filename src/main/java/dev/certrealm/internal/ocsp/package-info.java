/** Writes OCSP requests, and checks the answers. It opens no connection. */
@NullMarked
package dev.certrealm.internal.ocsp;

import org.jspecify.annotations.NullMarked;
