/** Reads certificates and private keys from PEM, DER, PKCS#7, PKCS#12 and JKS. */
@NullMarked
package dev.certrealm.internal.formats;

import org.jspecify.annotations.NullMarked;
