/** The SIP link. Everything but {@code SipLink} belongs to the link's one Netty thread. */
@NullMarked
package tetra.ss.sip;

import org.jspecify.annotations.NullMarked;
