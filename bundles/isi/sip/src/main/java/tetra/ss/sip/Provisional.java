package tetra.ss.sip;

import java.util.List;
import java.util.Optional;
import tetra.ss.codec.identity.Mni;

/**
 * Every choice that EN 300 392-3-11 makes and this project could not check against it. Besides these, a signalling
 * connection is a dialog: INVITE opens it, INFO carries one APDU, and BYE closes it.
 */
final class Provisional {
    /** Best first: the registered type, that of xpro-isi, and the only one that release 0.1.0 takes. */
    static final List<String> MEDIA_TYPES =
            List.of("application/TETRA_ISI", "application/ISI", "application/vnd.tetra-ss.isi");

    /** Our own name, and that of xpro-isi. */
    static final List<String> INFO_PACKAGES = List.of("tetra-isi", "ISI");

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
