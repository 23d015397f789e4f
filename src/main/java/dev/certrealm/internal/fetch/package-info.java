/** Decides when and how to ask a server for revocation data, and keeps what it sent. */
@NullMarked
package dev.certrealm.internal.fetch;

import org.jspecify.annotations.NullMarked;
