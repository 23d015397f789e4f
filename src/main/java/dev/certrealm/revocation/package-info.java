/**
 * Says whether the certificates on a validated path are revoked, from CRL files, fetched CRLs and
 * OCSP. {@link dev.certrealm.revocation.RevocationChecker} is the one way in.
 */
@NullMarked
package dev.certrealm.revocation;

import org.jspecify.annotations.NullMarked;
