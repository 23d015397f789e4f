/** What the adapters can ask of the request handler beyond its API. */
@NullMarked
package dev.certrealm.internal.http;

import org.jspecify.annotations.NullMarked;
