/**
 * Logs callers in by certificate in Spring Security, which the application brings. Start at {@link
 * dev.certrealm.spring.PkiLogin} for servlets, or at {@link dev.certrealm.spring.PkiReactiveLogin}
 * for WebFlux.
 */
@NullMarked
package dev.certrealm.spring;

import org.jspecify.annotations.NullMarked;
