/**
 * The auto-configuration for Spring Boot 3.5 and 4, which Boot finds through {@code META-INF}. It
 * hands the properties below {@code certrealm} to the loader, and offers what that builds as beans.
 */
@NullMarked
package dev.certrealm.internal.boot;

import org.jspecify.annotations.NullMarked;
