package tetra.ss.api.isi;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.ss.SsPdu;

/** What two ANF-ISISS entities say to each other (EN 300 392-9, 10.2 and 11.1). Immutable. */
@ProviderType
public sealed interface Apdu {
    /**
     * SS PDUs on their way. Immutable.
     *
     * @param id the same when it is sent again
     * @param answers the id of the Invoke that this answers, if the peer says so
     */
    record Invoke(int id, IsiMessage message, OptionalInt answers) implements Apdu {}

    /**
     * Case b. Immutable.
     *
     * @param rejects "not supported" or "action not supported" (8.2) for each SS PDU concerned; none if the peer does
     *     not say which
     */
    record Unsupported(int id, List<SsPdu> rejects) implements Apdu {
        public Unsupported {
            rejects = List.copyOf(rejects);
        }
    }

    /**
     * Cases c and d. Immutable.
     *
     * @param id empty if the APDU was too damaged to tell
     */
    record Failure(OptionalInt id, Cause cause) implements Apdu {}

    /**
     * Octets that could not be read. Immutable.
     *
     * @param reply what to tell their sender; empty where they were a refusal themselves
     */
    record Faulty(Optional<Failure> reply) implements Apdu {}

    /** Why an Invoke failed. Later releases may add causes. */
    enum Cause {
        /** Case c: there is no such entity or operation. */
        NO_ENTITY,
        /** Case d.1. */
        INCOMPLETE,
        /** Case d.2. */
        INVALID_ELEMENT,
        /** Case d.2. */
        UNSPECIFIED,
        /** Case d.3. */
        MISTYPED_ARGUMENT,
        /** Case d.3. */
        RESOURCE_LIMITATION,
        /** Case d.3, and any other Reject. */
        BADLY_STRUCTURED,
        /** Case d.3: it is none of the four kinds of APDU. Since 1.1. */
        UNRECOGNIZED_APDU,
        /** Case d.3: it is good BER, but lacks a usable invoke id. Since 1.1. */
        MISTYPED_APDU,
        /** A ReturnResult came for an Invoke that is not known. Since 1.1. */
        RESULT_FOR_UNKNOWN_INVOKE,
        /** A ReturnResult came for an Invoke of ours, though no supplementary service has one. Since 1.1. */
        RESULT_UNEXPECTED
    }
}
