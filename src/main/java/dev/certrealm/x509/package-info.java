/**
 * Reads certificates, stores and names. Users need only {@link dev.certrealm.x509.Certificates}.
 */
@NullMarked
package dev.certrealm.x509;

import org.jspecify.annotations.NullMarked;
