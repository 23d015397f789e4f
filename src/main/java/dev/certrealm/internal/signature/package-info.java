/** Says which algorithms and keys pass, and has a security provider check each signature. */
@NullMarked
package dev.certrealm.internal.signature;

import org.jspecify.annotations.NullMarked;
