/** Reads CRLs, and works out what they say of a certificate. It opens no connection. */
@NullMarked
package dev.certrealm.internal.crl;

import org.jspecify.annotations.NullMarked;
