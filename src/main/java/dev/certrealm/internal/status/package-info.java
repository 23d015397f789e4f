/**
 * What CRLs and OCSP have in common: the certificate that is asked about, its revocation status,
 * and who may sign the answer.
 */
@NullMarked
package dev.certrealm.internal.status;

import org.jspecify.annotations.NullMarked;
