package tetra.ss.kit;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tetra.ss.api.service.Acknowledgement;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.pdu.Pdu;

/**
 * How the results for a list or range become ACKs. Entries with the same verdict share one (EN 300 392-9, 8.3.2).
 *
 * @param verdict gives the part of a result that an ACK states once for all its entries
 * @param contents makes one ACK
 * @param <E> what the request lists
 */
public record Ack<E, R, V, A>(Pdu<A> pdu, Function<R, V> verdict, Function<Part<E, R, V>, A> contents) {
    /**
     * What one ACK is about.
     *
     * @param listed the request's list or range, or a part of it
     * @param mask which of those it concerns; empty for all
     * @param results one for each that it concerns; none where the whole request is refused
     */
    public record Part<E, R, V>(Repeated<E> listed, Optional<Mask> mask, V verdict, List<R> results) {}

    /** Returns the answer to a request that is refused as a whole. */
    public SsPdu refusing(Repeated<E> listed, R failure) {
        return pdu.encode(contents.apply(new Part<>(listed, Optional.empty(), verdict.apply(failure), List.of())));
    }

    /** Returns the writer of the ACKs for a request's results. */
    public Acknowledgement<E, V> writer(List<R> results) {
        return (listed, mask, shared, entries) -> pdu.bits(contents.apply(new Part<>(
                listed, mask, shared, entries.stream().map(results::get).toList())));
    }
}
