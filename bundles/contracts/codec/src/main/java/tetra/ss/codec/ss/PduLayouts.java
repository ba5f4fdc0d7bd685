package tetra.ss.codec.ss;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.codec.bits.DecodeException;

/**
 * A service's description of its own PDUs, registered as an OSGi service for traces. The {@code decode} and {@code
 * encode} commands find it with {@link java.util.ServiceLoader}. Implementations are immutable and may be called from
 * any thread. Nothing here throws for a PDU that cannot be read.
 */
@ConsumerType
public interface PduLayouts {
    /** Returns every layout, each under a name of its own. Those that share a header are tried in this order. */
    List<SsLayout> layouts();

    /** Returns the layouts of several services as one, so that {@link #find} chooses well where two share an SS type. */
    static PduLayouts joining(Collection<? extends PduLayouts> services) {
        return () ->
                services.stream().flatMap(service -> service.layouts().stream()).toList();
    }

    /** Tells whether any layout is of this service. */
    default boolean covers(SsType type) {
        return layouts().stream().anyMatch(layout -> layout.type().equals(type));
    }

    /**
     * Finds the layout of a PDU by its header and direction. Among several, the first that reads the PDU to its exact
     * length wins, then the first that reads it at all, then the first; so the result may yet fail to decode it.
     */
    default Optional<SsLayout> find(SsPdu pdu, Direction direction) {
        SsLayout best = null;
        for (SsLayout layout : layouts()) {
            if (layout.matches(pdu, direction) && (best == null || misfit(layout, pdu) < misfit(best, pdu))) {
                best = layout;
            }
        }
        return Optional.ofNullable(best);
    }

    private static int misfit(SsLayout layout, SsPdu pdu) {
        try {
            return layout.decode(pdu).encode().bits().length() == pdu.bits().length() ? 0 : 1;
        } catch (DecodeException | IllegalArgumentException unreadable) {
            return 2;
        }
    }
}
