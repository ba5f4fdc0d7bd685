package tetra.ss.tpi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.pdu.Inform;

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

    private final Profiles profiles;
    private final Directory directory;
    private final AcrossNetworks across;

    Informer(Profiles profiles, Directory directory, AcrossNetworks across) {
        this.profiles = profiles;
        this.directory = directory;
        this.across = across;
    }

    /** Returns what to send in D-INFO when the talker's name has come from another network too late for its PDU. */
    Map<Tsi, List<SsPdu>> afterwards(Call call) {
        Tsi group = call.called().identity();
        Decision decision = call.isGroupCall()
                ? call.talker()
                        .map(talker -> inform(call, group, group, talker, Identity.IN_INFORM))
                        .orElse(Decision.GO_ON)
                : inIndividualCall(CallEvent.of(CallEvent.Kind.CONNECT, call));
        return Stream.of(call.caller(), call.called())
                .map(Party::identity)
                .distinct()
                .collect(Collectors.toMap(
                        party -> party, party -> decision.additionsFor(party).facilities()));
    }

    Decision decide(CallEvent event) {
        return event.call().isGroupCall() ? inGroupCall(event) : inIndividualCall(event);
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
        // The party fields of D-SETUP name the caller, whoever talks.
        Identity inSetUp = callerTalks ? Identity.IN_THE_CARRIER : Identity.IN_INFORM;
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
    private Decision inIndividualCall(CallEvent event) {
        Call call = event.call();
        return switch (event.kind()) {
            case OFFER -> tell(call, call.called(), call.caller(), Identity.IN_THE_CARRIER);
            case CONNECT, TRANSFER ->
                tell(call, call.called(), call.caller(), Identity.IN_INFORM)
                        .and(tell(call, call.caller(), call.called(), Identity.IN_INFORM));
            case GRANT ->
                call.talker()
                        .map(talker -> atGrant(call, call.caller(), talker).and(atGrant(call, call.called(), talker)))
                        .orElse(Decision.GO_ON);
            default -> Decision.GO_ON;
        };
    }

    private Decision tell(Call call, Party listener, Party other, Identity identity) {
        boolean otherTalks = call.duplex() == Duplex.DUPLEX
                || call.talker()
                        .filter(talker -> talker.party().identity().equals(other.identity()))
                        .isPresent();
        return otherTalks
                ? inform(call, listener.identity(), listener.identity(), Talker.of(other), identity)
                : Decision.GO_ON;
    }

    private Decision atGrant(Call call, Party party, Talker talker) {
        return party.identity().equals(talker.party().identity())
                ? Decision.GO_ON
                : inform(call, party.identity(), party.identity(), talker, Identity.IN_THE_CARRIER);
    }

    private Decision inform(Call call, Tsi served, Tsi recipient, Talker talker, Identity identity) {
        Delivery delivery =
                profiles.delivery(served, Traffic.of(call.service())).orElse(Delivery.NOTHING);
        // The network where a migrated user is registered serves them, from their profile.
        if (!delivery.isActivated() || directory.isAbroad(served)) {
            return Decision.GO_ON;
        }
        Party party = talker.party();
        Optional<DemandPriority> priority = talker.priority().filter(unused -> delivery.sendsPriority());
        if (party.isRestricted()) {
            // 5.6.2. INFORM is sent all the same, to say why there is no identity.
            return Decision.GO_ON.tell(
                    recipient, new Inform(Optional.empty(), Optional.empty(), priority, Optional.empty()).encode());
        }
        MnemonicName name = delivery.sendsName() ? nameOf(call, party) : MnemonicName.NONE;
        Decision shown = Decision.GO_ON.showTalker(recipient);
        if (identity == Identity.IN_INFORM) {
            // A bare SSI is read as this network's, and table 14 note 5 wants the extension between networks.
            Address address = directory.addressFor(recipient, party.identity());
            return shown.tell(
                    recipient,
                    new Inform(Optional.of(name), Optional.of(address), priority, party.externalNumber()).encode());
        }
        return name.isEmpty() && priority.isEmpty()
                ? shown
                : shown.tell(
                        recipient,
                        new Inform(Optional.of(name), Optional.empty(), priority, Optional.empty()).encode());
    }

    /** An external subscriber's name is cut to fit (5.5); without one, the gateway's stands for it. */
    private MnemonicName nameOf(Call call, Party party) {
        String external = party.externalName().orElse("");
        if (external.isEmpty()) {
            return across.nameOf(call, party.identity());
        }
        StringBuilder cut = new StringBuilder();
        external.codePoints()
                .filter(point -> Character.getType(point) != Character.SURROGATE)
                .takeWhile(point -> cut.length() + Character.charCount(point) <= MnemonicName.MAX_CHARACTERS)
                .forEachOrdered(cut::appendCodePoint);
        return MnemonicName.of(cut.toString());
    }
}
