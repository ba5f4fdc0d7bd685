/** Ambience Listening in the lab's radios (draft prETS 300 392-12-21, clauses 5 and 6). */
@NullMarked
package tetra.ss.lab.al;

import org.jspecify.annotations.NullMarked;
