package tetra.ss.core.command;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Counters;

/** What core makes of a service's decision before it counts: the limits that {@link Decision} states. */
public final class DecisionRules {
    private static final Set<CallEvent.Kind> ON_THE_WAY_TO_CONNECT =
            EnumSet.of(CallEvent.Kind.SET_UP, CallEvent.Kind.OFFER, CallEvent.Kind.CONGESTION, CallEvent.Kind.CONNECT);

    private final SwitchAbilities host;
    private final Directory directory;
    private final Counters counters;

    public DecisionRules(SwitchAbilities host, Directory directory, Counters counters) {
        this.host = host;
        this.directory = directory;
        this.counters = counters;
    }

    /** Returns a new called party as the caller may see it. A service does not know the switch's own CLIR flag. */
    static Party presented(Party party, Directory directory) {
        boolean shown = directory.kindOf(party.identity()) == Directory.Kind.GROUP
                || directory.presentationOf(party.identity()).orElse(null) == Party.Presentation.ALLOWED;
        return shown ? party : party.restricted();
    }

    /**
     * Returns the decision as it counts.
     *
     * @param clearsCall whether it answers an invocation without which the call may not go on
     */
    public Decision limited(Decision own, CallEvent event, boolean clearsCall) {
        Call before = event.call();
        Call after = own.changedCall().orElse(null);
        if (before.isEmergency() && !clearsCall && costsEmergency(own, event)) {
            counters.count("dropped.against-emergency");
            return Decision.GO_ON;
        }
        return withPossibleWaiting(after == null ? own : withHistory(own, event, after), event);
    }

    private Decision withPossibleWaiting(Decision limited, CallEvent event) {
        Call before = event.call();
        if (limited.parks()) {
            boolean early = event.kind() == CallEvent.Kind.SET_UP || event.kind() == CallEvent.Kind.OFFER;
            return early && !before.isEmergency() && mayWait(event, Ability.ROUTING)
                    ? limited
                    : limited.withoutWaiting();
        }
        if (limited.offersToBusyUser()) {
            boolean busy = event.kind() == CallEvent.Kind.OFFER && event.calledState() == CallEvent.CalledState.BUSY;
            return busy && !before.isGroupCall() && mayWait(event, Ability.HOLDING)
                    ? limited.override(Place.INCOMING_CFB)
                    : limited.withoutWaiting();
        }
        return limited;
    }

    private boolean mayWait(CallEvent event, Ability needed) {
        return event.call().mode() == CallMode.ORDINARY && !event.isFailedOffer() && host.has(needed);
    }

    private boolean costsEmergency(Decision own, CallEvent event) {
        Call before = event.call();
        if (before.mode() != CallMode.ORDINARY || !ON_THE_WAY_TO_CONNECT.contains(event.kind())) {
            return false;
        }
        Call after = own.changedCall().orElse(before);
        Tsi to = after.called().identity();
        return own.rejection().isPresent()
                || !after.isEmergency()
                || (!to.equals(before.called().identity()) && !canTake(to, before));
    }

    private boolean canTake(Tsi party, Call call) {
        boolean tried = party.equals(call.caller().identity())
                || call.diversions().stream()
                        .anyMatch(earlier -> earlier.from().identity().equals(party));
        return !tried
                && call.diversions().size() < Diversion.MAX_COUNT
                && (directory.kindOf(party) == Directory.Kind.GROUP
                        || directory.isAbroad(party)
                        || directory.isReachable(party));
    }

    /** No service can hide a diversion, since those who watch a user learn of it from the call. */
    private Decision withHistory(Decision own, CallEvent event, Call after) {
        Call before = event.call();
        List<Diversion> earlier = before.diversions();
        if (after.called().identity().equals(before.called().identity())) {
            return after.diversions().equals(earlier)
                    ? own
                    : own.change(after.toBuilder().diversions(earlier).build());
        }
        Party to = presented(after.called(), directory);
        boolean explained = after.diversions().size() > earlier.size();
        if (event.kind() == CallEvent.Kind.SET_UP && !explained) {
            // What was dialled has been translated.
            return own.change(after.toBuilder().called(to).diversions(earlier).build());
        }
        if (earlier.size() >= Diversion.MAX_COUNT) {
            return Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC);
        }
        Diversion.Reason reason =
                explained ? after.lastDiversion().orElseThrow().reason() : Diversion.Reason.OTHER;
        return own.change(after.toBuilder()
                .called(to)
                .diversions(before.divertedTo(to, reason).diversions())
                .options(explained ? after.options() : Set.of())
                .build());
    }
}
