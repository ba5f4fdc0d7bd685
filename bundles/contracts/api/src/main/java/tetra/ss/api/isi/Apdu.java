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
     * The peer does not support a service or an action (11.1.2). Immutable.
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
     * The peer has no ANF-ISISS entity, or could not use the Invoke (11.1.3 and 11.1.4). Immutable.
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
        /** There is no such entity or operation. */
        NO_ENTITY,
        /** A segment is missing or faulty. */
        INCOMPLETE,
        /** An information element is not valid. */
        INVALID_ELEMENT,
        /** An error that gives no cause. */
        UNSPECIFIED,
        /** The Invoke's argument has the wrong form. */
        MISTYPED_ARGUMENT,
        /** The receiver has no room for the Invoke. */
        RESOURCE_LIMITATION,
        /** The APDU is malformed. It also stands for any other Reject. */
        BADLY_STRUCTURED,
        /** It is none of the four kinds of APDU. Since 1.1. */
        UNRECOGNIZED_APDU,
        /** It is good BER, but lacks a usable invoke id or an operation. Since 1.1. */
        MISTYPED_APDU,
        /** A ReturnResult came for an Invoke that is not known. Since 1.1. */
        RESULT_FOR_UNKNOWN_INVOKE,
        /** A ReturnResult came for an Invoke of ours, though no supplementary service has one. Since 1.1. */
        RESULT_UNEXPECTED
    }
}
