package tetra.ss.lab.api;

import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.codec.cmce.DownlinkPdu;

/**
 * What the lab's radios run for one supplementary service. In a framework, register it as a service. Without one, name
 * it in {@code META-INF/services}. It then runs in every radio.
 *
 * <p>It is called on the switch's thread, in the order in which the PDUs are heard. What it throws is logged.
 */
@ConsumerType
public interface Application {
    /** A key that does something only with a service. */
    enum Key {
        /** Puts the radio's call on hold. */
        HOLD,
        /** Takes a held call up again. */
        RETRIEVE
    }

    /**
     * Reacts to a key, on the thread of the command or test that presses it.
     *
     * @return whether the key is this application's
     * @throws IllegalArgumentException if the radio has no call that the key could act on
     */
    default boolean press(Terminal radio, Key key) {
        return false;
    }

    /** Reacts to a PDU, and returns whether that replaces what the radio would do by itself. */
    boolean hear(Terminal radio, DownlinkPdu pdu);
}
