package tetra.ss.dl.api;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Receives what wired monitors are told. Register one as an OSGi service. One that throws loses that indication, and
 * nothing else.
 *
 * <p>It gets every monitor's indications, in order, on a thread away from the call path, and must show each to its
 * monitor alone. It should return quickly: indications that find that thread's queue full are dropped and counted, and
 * {@link DiscreetListening#calls} then gives the present state.
 */
@ConsumerType
@FunctionalInterface
public interface IndicationListener {
    /** Receives one indication. */
    void indicate(Indication indication);

    /** Receives an INFORM with its details. Unless this is overridden, {@link #indicate} gets it without them. */
    default void inform(Indication indication, InformDetails details) {
        indicate(indication);
    }
}
