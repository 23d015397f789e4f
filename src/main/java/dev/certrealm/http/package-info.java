/**
 * Says who an HTTP request's caller is, and serves Elasticsearch's routes, for any server. Start at
 * {@link dev.certrealm.http.PkiHandler}.
 */
@NullMarked
package dev.certrealm.http;

import org.jspecify.annotations.NullMarked;
