package tetra.ss.priority;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.priority.CallPriorities.Definition;
import tetra.ss.api.priority.CallPriorities.Removal;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.priority.PriorityResult.Delivery;
import tetra.ss.kit.Words;

/**
 * A change of a party's limits, from a PDU, a Java call, a command or a file.
 *
 * @param limits for each kind of call that changes: its new limits, or nothing to remove them
 * @param delivery the state in which the delivery begins
 */
public record Edit(Map<Traffic, Optional<Limits>> limits, Delivery delivery) {
    public Edit {
        limits = Collections.unmodifiableMap(new TreeMap<>(limits));
    }

    public static Edit of(Definition definition) {
        Map<Traffic, Optional<Limits>> limits = new EnumMap<>(Traffic.class);
        limits.put(Traffic.SPEECH, definition.speech());
        limits.put(Traffic.DATA, definition.data());
        limits.values().removeIf(Optional::isEmpty);
        return new Edit(limits, delivery(definition.deliver() || definition.acknowledge(), definition.acknowledge()));
    }

    static Edit of(Removal removal) {
        Map<Traffic, Optional<Limits>> limits = new EnumMap<>(Traffic.class);
        if (removal.speech() || !removal.data()) {
            limits.put(Traffic.SPEECH, Optional.empty());
        }
        if (removal.data() || !removal.speech()) {
            limits.put(Traffic.DATA, Optional.empty());
        }
        return new Edit(limits, delivery(removal.deliver() || removal.acknowledge(), removal.acknowledge()));
    }

    /** Reads the options that end a command. */
    public static Edit of(Optional<Limits> limits, Words words) {
        Set<String> given = words.options("speech", "data", "deliver", "ack");
        Edit named = of(new Removal(
                given.contains("speech"), given.contains("data"), given.contains("deliver"), given.contains("ack")));
        Map<Traffic, Optional<Limits>> changed = new TreeMap<>(named.limits);
        changed.replaceAll((kind, none) -> limits);
        return new Edit(changed, named.delivery);
    }

    static Delivery delivery(boolean deliver, boolean acknowledge) {
        if (!deliver) {
            return Delivery.NOT_ASKED;
        }
        return acknowledge ? Delivery.PENDING : Delivery.SENT;
    }
}
