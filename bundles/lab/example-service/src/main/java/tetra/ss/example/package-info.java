/** Curfew, a proprietary service: a dispatcher bars a user from making any call but an emergency call. */
@NullMarked
package tetra.ss.example;

import org.jspecify.annotations.NullMarked;
