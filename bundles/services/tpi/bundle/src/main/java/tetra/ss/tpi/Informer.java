package tetra.ss.tpi;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallEvent.Kind;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.kit.Kit;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.pdu.TpiLayouts;
import tetra.ss.tpi.pdu.TpiLayouts.Inform;

/**
 * Tells listeners who is talking (5.4.2.1 and 5.4.3.1.1). Everything that it needs is in the event and the store, so
 * it keeps nothing for a call.
 */
final class Informer {
    /** Where the listener finds the talker's identity. */
    private enum Identity {
        IN_THE_CARRIER,
        IN_INFORM
    }

    private final ServiceContext context;
    private final Directory directory;
    private final Profiles profiles;
    private final NameExchange exchange;

    Informer(Kit kit, Profiles profiles, NameExchange exchange) {
        context = kit.context();
        directory = context.directory();
        this.profiles = profiles;
        this.exchange = exchange;
        kit.on(
                Set.of(Kind.OFFER, Kind.CONNECT, Kind.GRANT, Kind.LATE_ENTRY, Kind.TRANSFER),
                event ->
                        event.call().isGroupCall() ? inGroupCall(event) : inIndividualCall(event.kind(), event.call()));
    }

    /** Sends INFORM in a D-INFO, when the talker's name has come from another network too late for its PDU. */
    void informAgain(Call call) {
        Tsi group = call.called().identity();
        Decision decision = call.isGroupCall()
                ? call.talker()
                        .map(talker -> inform(call, group, group, talker, Identity.IN_INFORM))
                        .orElse(Decision.GO_ON)
                : inIndividualCall(Kind.CONNECT, call);
        for (Tsi party : List.of(call.caller().identity(), call.called().identity())) {
            decision.additionsFor(party).facilities().forEach(pdu -> context.sendInCall(call.id(), party, pdu));
        }
    }

    /** The group's activation serves all who listen. */
    private Decision inGroupCall(CallEvent event) {
        Call call = event.call();
        Talker talker = call.talker().orElse(null);
        if (talker == null) {
            return Decision.GO_ON;
        }
        Tsi group = call.called().identity();
        Tsi caller = call.caller().identity();
        boolean callerTalks = talker.party().identity().equals(caller);
        // The party fields of D-SETUP name the caller, whoever talks. A joiner's D-CONNECT has none (table 14 note 3).
        Identity inSetUp = callerTalks && !event.isJoining() ? Identity.IN_THE_CARRIER : Identity.IN_INFORM;
        return switch (event.kind()) {
            case OFFER -> inform(call, group, group, Talker.of(talker.party()), inSetUp);
            case CONNECT, TRANSFER ->
                callerTalks
                        ? Decision.GO_ON
                        : inform(call, group, caller, Talker.of(talker.party()), Identity.IN_INFORM);
            case GRANT -> inform(call, group, group, talker, Identity.IN_THE_CARRIER);
            case LATE_ENTRY ->
                event.subject()
                        .map(entrant -> inform(call, group, entrant.identity(), Talker.of(talker.party()), inSetUp))
                        .orElse(Decision.GO_ON);
            default -> Decision.GO_ON;
        };
    }

    /** Each listener's own activation counts. */
    private Decision inIndividualCall(Kind kind, Call call) {
        if (kind == Kind.LATE_ENTRY) {
            return Decision.GO_ON;
        }
        Decision toCalled = tell(kind, call, call.called().identity(), call.caller());
        return kind == Kind.OFFER
                ? toCalled
                : toCalled.and(tell(kind, call, call.caller().identity(), call.called()));
    }

    private Decision tell(Kind kind, Call call, Tsi listener, Party other) {
        if (kind == Kind.GRANT) {
            Talker talker = call.talker().orElse(null);
            return talker == null || talker.party().identity().equals(listener)
                    ? Decision.GO_ON
                    : inform(call, listener, listener, talker, Identity.IN_THE_CARRIER);
        }
        Identity identity = kind == Kind.OFFER ? Identity.IN_THE_CARRIER : Identity.IN_INFORM;
        return call.isTalking(other.identity())
                ? inform(call, listener, listener, Talker.of(other), identity)
                : Decision.GO_ON;
    }

    private Decision inform(Call call, Tsi served, Tsi recipient, Talker talker, Identity identity) {
        Delivery delivery = profiles.delivery(served, call);
        // The network where a migrated user is registered serves them, from their profile.
        if (!delivery.isActivated() || directory.isAbroad(served)) {
            return Decision.GO_ON;
        }
        Party party = talker.party();
        Optional<DemandPriority> priority = delivery.sendsPriority() ? talker.priority() : Optional.empty();
        if (party.isRestricted()) {
            // 5.6.2. INFORM is sent all the same, to say why there is no identity.
            Inform restricted = new Inform(Optional.empty(), Optional.empty(), priority, Optional.empty());
            return Decision.GO_ON.tell(recipient, TpiLayouts.INFORM.encode(restricted));
        }
        MnemonicName name = delivery.sendsName() ? exchange.nameOf(call, party) : MnemonicName.NONE;
        if (identity == Identity.IN_THE_CARRIER && name.isEmpty() && priority.isEmpty()) {
            return Decision.GO_ON.showTalker(recipient);
        }
        // A bare SSI is read as this network's, and table 14 note 5 wants the extension between networks.
        Inform inform = identity == Identity.IN_INFORM
                ? new Inform(
                        Optional.of(name),
                        Optional.of(directory.addressFor(recipient, party.identity())),
                        priority,
                        party.externalNumber())
                : new Inform(Optional.of(name), Optional.empty(), priority, Optional.empty());
        return Decision.GO_ON.showTalker(recipient, TpiLayouts.INFORM.encode(inform));
    }
}
