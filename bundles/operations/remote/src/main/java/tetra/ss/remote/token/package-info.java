/** Bearer tokens, and the commands that manage them. */
@NullMarked
package tetra.ss.remote.token;

import org.jspecify.annotations.NullMarked;
