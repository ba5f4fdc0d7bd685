/** The PDUs of SS-AS. Every layout and code point here is provisional: this project's design from the names in EN 300 392-12-8, 5.2, in the manner of EN 300 392-9, and not the standard's own. */
@NullMarked
package tetra.ss.as.pdu;

import org.jspecify.annotations.NullMarked;
