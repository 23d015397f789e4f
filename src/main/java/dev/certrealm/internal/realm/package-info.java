/**
 * Leads from a request to a result: each realm in turn validates the chain, names the user and
 * gives roles.
 */
@NullMarked
package dev.certrealm.internal.realm;

import org.jspecify.annotations.NullMarked;
