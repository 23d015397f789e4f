/**
 * Gives a named user roles: from a file of DNs, from rules, or from the application. The files and
 * the rule language are Elasticsearch's.
 */
@NullMarked
package dev.certrealm.roles;

import org.jspecify.annotations.NullMarked;
