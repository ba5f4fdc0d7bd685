package tetra.ss.api.service;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Repeated;

/**
 * Writes one answer to a list or range. It is called on the thread that asked for the answers, perhaps several times
 * for one answer while core finds what fits. What it throws comes out of the method that it was given to.
 *
 * @param <E> what the request lists
 * @param <O> an outcome that several entries can share
 */
@ConsumerType
@FunctionalInterface
public interface Acknowledgement<E, O> {
    /**
     * Returns the bits of the SS PDU, however many they are.
     *
     * @param listed the request's list or range, or a part of it
     * @param mask which of those the answer concerns; empty for all
     * @param entries the positions in the outcomes of those that it concerns
     */
    Bits write(Repeated<E> listed, Optional<Mask> mask, O outcome, List<Integer> entries);
}
