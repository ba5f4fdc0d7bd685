package tetra.ss.core.monitor;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.call.Call;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.TraceField;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsPdu;

/**
 * A message as it is recorded: not yet decoded, and not yet judged against a viewer's grants.
 *
 * @param call the switch's id, or {@link #NO_CALL}
 * @param needs what its circumstances call for. A guarded PDU's contents add more.
 */
record TraceEntry(
        Instant time,
        TraceMessage.End from,
        TraceMessage.End to,
        long call,
        List<Tsi> identities,
        Content content,
        List<RequiredGrant> needs) {
    static final long NO_CALL = 0;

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
        return new TraceEntry(time, from, to, call, identities, content, RequiredGrant.both(needs, more));
    }

    /** Returns this note as part of a call, which may be a secret itself. */
    TraceEntry within(Call around, List<RequiredGrant> ofCall) {
        Content placed = content;
        List<RequiredGrant> all = RequiredGrant.both(needs, ofCall);
        if (content instanceof Pdu pdu && pdu.guard().isPresent()) {
            Permission guard = pdu.guard().get();
            boolean targetKnown =
                    ofCall.stream().anyMatch(need -> need.permission().equals(guard));
            placed = new Pdu(pdu.pdu(), pdu.direction(), pdu.guard(), targetKnown);
            all = targetKnown ? all : RequiredGrant.both(all, TraceAccessRules.overParties(guard, around));
        }
        List<Tsi> everyone = Stream.concat(identities.stream(), TraceAccessRules.parties(around).stream())
                .distinct()
                .toList();
        return new TraceEntry(time, from, to, around.id(), everyone, placed, all);
    }
}
