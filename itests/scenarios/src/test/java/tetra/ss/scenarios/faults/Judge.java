package tetra.ss.scenarios.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.grant.Permission;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.lab.call.Audience;

/** Holds the switch's own connections against the model and the trails: nobody hears anybody without a grant and a record. */
final class Judge {
    private final World world;
    private final GrantModel model;
    private final Set<List<Object>> counted = new HashSet<>();
    private final Map<String, Integer> tally;

    /** @param tally gains one for each listener in each call */
    Judge(World world, GrantModel model, Map<String, Integer> tally) {
        this.world = world;
        this.model = model;
        this.tally = tally;
    }

    void check() {
        assertThat(world.unrecorded).as("commands without a record").isEmpty();
        for (Audience audience : world.lab.switchboard().audiences()) {
            Call call = audience.call();
            if (call.mode() == CallMode.ORDINARY) {
                Set<Tsi> parties = new TreeSet<>(audience.participants());
                parties.add(call.called().identity());
                audience.listeners()
                        .values()
                        .forEach(monitor -> require(call, monitor, DiscreetListening.LISTEN, parties));
                // One who has since joined as a member may speak like any other.
                audience.intruders().stream()
                        .filter(monitor -> !parties.contains(monitor))
                        .forEach(monitor -> require(call, monitor, DiscreetListening.INTRUDE, parties));
            } else {
                boolean toTarget = call.mode() == CallMode.LISTEN_TO_CALLED;
                Set<Tsi> heard = Set.of((toTarget ? call.called() : call.caller()).identity());
                require(call, (toTarget ? call.caller() : call.called()).identity(), AmbienceListening.LISTEN, heard);
                audience.listeners()
                        .values()
                        .forEach(second -> require(call, second, AmbienceListening.SECOND_LISTENER, heard));
            }
        }
    }

    private void require(Call call, Tsi listener, Permission permission, Set<Tsi> parties) {
        List<Tsi> allowed = parties.stream()
                .filter(target -> isAllowed(call, listener, permission, target))
                .toList();
        assertThat(allowed)
                .withFailMessage(
                        "%s has %s on %s in call %d without a grant or a record: %s",
                        listener, permission, parties, call.id(), call.mode())
                .isNotEmpty();
        if (counted.add(List.of(call.id(), listener, permission))) {
            tally.merge(permission.toString(), 1, Integer::sum);
            Tsi target = allowed.get(0);
            if (Stream.of(target.mni(), serving(target), serving(listener))
                            .distinct()
                            .count()
                    > 1) {
                tally.merge("of those, across networks", 1, Integer::sum);
            }
        }
    }

    /** It takes the network that serves the target and their home; for the call of AL, the listener's network too. */
    private boolean isAllowed(Call call, Tsi listener, Permission permission, Tsi target) {
        Predicate<AuditEvent> about = Records.of(listener, permission, target);
        boolean isAlCall = permission.equals(AmbienceListening.LISTEN);
        Set<Mni> connecting = new HashSet<>(List.of(serving(target), serving(isAlCall ? listener : target)));
        for (Mni network : connecting) {
            if (!model.permits(network, false, listener, permission, target, world.trueTime())
                    || !world.records.get(network).hasOpen(call.id(), about)) {
                return false;
            }
        }
        // Whoever asks to be heard needs nobody's leave at home.
        return connecting.contains(target.mni())
                || call.mode() == CallMode.LISTEN_TO_CALLER
                || (model.permits(target.mni(), true, listener, permission, target, world.trueTime())
                        && world.records.get(target.mni()).hasStarted(about));
    }

    private Mni serving(Tsi identity) {
        return world.lab.first().servingNetwork(identity);
    }
}
