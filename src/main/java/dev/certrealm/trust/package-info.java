/** What a realm asks about revocation. {@code RevocationChecker} is the one implementation. */
@NullMarked
package dev.certrealm.trust;

import org.jspecify.annotations.NullMarked;
