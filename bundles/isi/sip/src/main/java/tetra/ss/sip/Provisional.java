package tetra.ss.sip;

import java.util.Optional;
import tetra.ss.codec.identity.Mni;

/**
 * Every choice that EN 300 392-3-11 makes and this project could not check against it. Besides these, a signalling
 * connection is a dialog: INVITE without SDP opens it, INFO carries one APDU, and BYE closes it.
 */
final class Provisional {
    static final String CONTENT_TYPE = "application/vnd.tetra-ss.isi";
    static final String INFO_PACKAGE = "tetra-isi";

    private Provisional() {}

    /** Returns the user part of a network's URI. */
    static String userOf(Mni network) {
        return network.toString();
    }

    /** Returns the network that the user part of a URI names. */
    static Optional<Mni> networkOf(String user) {
        try {
            return Optional.of(Mni.parse(user));
        } catch (IllegalArgumentException none) {
            return Optional.empty();
        }
    }
}
