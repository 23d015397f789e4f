/**
 * Answers whose client certificate this is, and if nobody's, why not. Start at {@link
 * dev.certrealm.PkiAuthenticator}.
 */
@NullMarked
package dev.certrealm;

import org.jspecify.annotations.NullMarked;
