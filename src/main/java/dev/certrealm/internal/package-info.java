/**
 * What the packages of the API share, with a package for each job. Nothing here or below is API.
 */
@NullMarked
package dev.certrealm.internal;

import org.jspecify.annotations.NullMarked;
