/**
 * Logs callers in by certificate in a Jakarta Servlet container. Start at {@link
 * dev.certrealm.servlet.PkiFilter}; the application brings the servlet API.
 */
@NullMarked
package dev.certrealm.servlet;

import org.jspecify.annotations.NullMarked;
