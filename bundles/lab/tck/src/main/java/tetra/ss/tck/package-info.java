/** The conformance suite for a host adapter. Extend {@link tetra.ss.tck.HostConformance} in a JUnit 5 test. */
@NullMarked
package tetra.ss.tck;

import org.jspecify.annotations.NullMarked;
