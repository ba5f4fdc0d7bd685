/** What the page shows, read through the contracts on behalf of the login's identity. */
@NullMarked
package tetra.ss.console.view;

import org.jspecify.annotations.NullMarked;
