package tetra.ss.core.monitor;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.listening.Access;
import tetra.ss.api.operations.TraceField;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsPdu;

/**
 * A message as it is recorded: not yet decoded, and not yet judged against a viewer's grants.
 *
 * @param groups those of the identities whose members hear it, or its call
 * @param needs what its circumstances call for. A guarded PDU's contents add more.
 */
record TraceEntry(
        TraceMessage.End from,
        TraceMessage.End to,
        @Nullable InCall inCall,
        List<Tsi> identities,
        List<Tsi> groups,
        Content content,
        List<RequiredGrant> needs) {
    /**
     * The call that a message is part of.
     *
     * @param others users who are in it openly, or were called before a diversion
     * @param listeners those who are, or were, attached to it
     * @param needs what it takes to learn of the call
     */
    record InCall(Call call, List<Tsi> others, List<Access> listeners, List<RequiredGrant> needs) {}

    sealed interface Content {}

    record Event(String title, List<TraceField> facts) implements Content {}

    /**
     * An SS PDU.
     *
     * @param guard the permission that guards it
     * @param targetKnown whether the note's needs name its target already, as they do in a call for listening
     */
    record Pdu(SsPdu pdu, Direction direction, Optional<Permission> guard, boolean targetKnown) implements Content {}

    boolean isConfidential() {
        return !needs.isEmpty() || (content instanceof Pdu pdu && pdu.guard().isPresent());
    }

    TraceEntry needing(List<RequiredGrant> more) {
        return new TraceEntry(from, to, inCall, identities, groups, content, RequiredGrant.both(needs, more));
    }

    /** Returns this note as part of a call, which may be a secret itself. */
    TraceEntry within(InCall around) {
        Call call = around.call();
        Content placed = content;
        List<RequiredGrant> all = RequiredGrant.both(needs, around.needs());
        if (content instanceof Pdu pdu && pdu.guard().isPresent()) {
            Permission guard = pdu.guard().get();
            boolean targetKnown =
                    around.needs().stream().anyMatch(need -> need.permission().equals(guard));
            placed = new Pdu(pdu.pdu(), pdu.direction(), pdu.guard(), targetKnown);
            all = targetKnown ? all : RequiredGrant.both(all, TraceAccessRules.overParties(guard, call));
        }
        List<Tsi> everyone = union(identities, union(TraceAccessRules.parties(call), around.others()));
        List<Tsi> hearing =
                call.isGroupCall() ? union(groups, List.of(call.called().identity())) : groups;
        return new TraceEntry(from, to, around, everyone, hearing, placed, all);
    }

    private static List<Tsi> union(Collection<Tsi> some, Collection<Tsi> more) {
        return Stream.concat(some.stream(), more.stream()).distinct().toList();
    }
}
