/**
 * Logs callers in by certificate in Spring Security's servlet stack. Start at {@link
 * dev.certrealm.spring.PkiLogin}; the application brings Spring Security, 6.2 or later.
 */
@NullMarked
package dev.certrealm.spring;

import org.jspecify.annotations.NullMarked;
