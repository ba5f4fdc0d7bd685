/** Keeps grants, and answers who may do what. */
@NullMarked
package tetra.ss.core.grant;

import org.jspecify.annotations.NullMarked;
