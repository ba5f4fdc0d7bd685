package tetra.ss.tpi;

import static tetra.ss.api.call.CallEvent.Kind.CONNECT;
import static tetra.ss.api.call.CallEvent.Kind.GRANT;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.api.call.CallEvent.Kind.TRANSFER;
import static tetra.ss.tpi.PeerState.ASKED_AGAIN;
import static tetra.ss.tpi.PeerState.AWAITS_NAME;
import static tetra.ss.tpi.PeerState.HAS_NAME;
import static tetra.ss.tpi.PeerState.OWES_NAME;
import static tetra.ss.tpi.PeerState.OWES_PRIORITY;
import static tetra.ss.tpi.PeerState.UNSUPPORTED;
import static tetra.ss.tpi.PeerState.WANTS_NAMES;

import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.state.CallTable;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.pdu.TpiLayouts;

/**
 * Gets names from, and gives names to, the other network of a call (5.4.2 to 5.4.4). NAME ACK names nobody: it means
 * the calling user of a group call, and the user in the sender's network in an individual call (5.2.1.11).
 */
final class NameExchange {
    private final ServiceContext context;
    private final Directory directory;
    private final Profiles profiles;
    private final CallTable<PeerState> calls;
    private final JoinerNames joiners;

    NameExchange(Kit kit, Profiles profiles) {
        context = kit.context();
        directory = context.directory();
        this.profiles = profiles;
        calls = kit.perCall("far-ends", PeerState.FORMAT);
        joiners = new JoinerNames(kit);
        kit.on(Set.of(SET_UP, CONNECT, GRANT, TRANSFER), event -> follow(event.kind(), event.call()));
    }

    /** Returns a party's name: the one known here, or the one that their network has sent for this call. */
    MnemonicName nameOf(Call call, Party party) {
        MnemonicName known = knownName(party);
        if (!known.isEmpty() || !isAbroad(party)) {
            return known;
        }
        PeerState state = stateOf(call.id());
        // Several external users may talk through one gateway.
        boolean meant = state.about().map(party.identity()::equals).orElseGet(() -> party.isSameAs(call.caller()));
        return meant ? state.name() : joiners.nameOf(call, party);
    }

    /** @param late is given a call whose talker's name has come too late for its PDU */
    boolean take(long call, Mni peer, SsPdu pdu, Consumer<Call> late) {
        if (pdu.isReject()) {
            if (pdu.pduType() != SsPdu.ISI_PROBLEM) {
                calls.put(call, stateOf(call).with(UNSUPPORTED));
            }
        } else if (TpiLayouts.NAME_ACK.matches(pdu)) {
            MnemonicName name = TpiLayouts.NAME_ACK.decode(pdu);
            nameArrived(call, peer, name.flaw().isPresent() ? MnemonicName.NONE : name, late);
        } else if (TpiLayouts.NAME_REQ.is(pdu) || TpiLayouts.NAME_REQ_BIS.is(pdu)) {
            calls.put(call, stateOf(call).askedBy(peer, OWES_NAME | WANTS_NAMES));
            // The calling user is known already. A called user is certain only at the next connection or grant.
            context.call(call)
                    .filter(known -> !isAbroad(known.caller()))
                    .ifPresent(known -> giveIfOwed(known, known.caller()));
        } else if (TpiLayouts.TX_PRIORITY_REQUEST.is(pdu)) {
            calls.put(call, stateOf(call).askedBy(peer, OWES_PRIORITY));
        } else {
            // Table 23 holds no priority. The switch reports it with the grant that this PDU comes with.
            return TpiLayouts.TX_DEMAND_PRIORITY.is(pdu);
        }
        return true;
    }

    private void nameArrived(long id, Mni peer, MnemonicName name, Consumer<Call> late) {
        PeerState state = stateOf(id);
        Call call = context.call(id).orElse(null);
        if (call != null && !call.isGroupCall() && !isAbroad(call.caller())) {
            calledUserNamed(call, peer, name, late);
        } else if (!state.has(HAS_NAME)
                && (state.has(AWAITS_NAME) || !context.isConnected(id))
                && (call == null || networkOf(call.caller()).equals(peer))) {
            // A call has one calling user, so a second or a late, unasked name would be that of someone who joins it.
            calls.put(id, state.named(Optional.empty(), name));
            if (call != null && state.has(AWAITS_NAME) && !name.isEmpty() && talks(call, call.caller())) {
                late.accept(call);
            }
        }
    }

    private void calledUserNamed(Call call, Mni peer, MnemonicName name, Consumer<Call> late) {
        PeerState state = stateOf(call.id());
        if (state.has(AWAITS_NAME)
                && context.isConnected(call.id())
                && networkOf(call.called()).equals(peer)) {
            calls.put(call.id(), state.named(Optional.of(call.called().identity()), name));
            if (!name.isEmpty() && talks(call, call.called())) {
                late.accept(call);
            }
        } else if (!state.has(HAS_NAME) || !name.equals(state.name())) {
            // It comes with a connection or a transfer, whose event says who that is (5.6.3.1).
            calls.put(call.id(), state.named(Optional.of(peer.tsi(0)), name));
        }
    }

    private Decision follow(CallEvent.Kind kind, Call call) {
        if (call.isGroupCall()) {
            inGroupCall(kind, call);
        } else if (call.mode() == CallMode.ORDINARY && isAbroad(call.caller()) != isAbroad(call.called())) {
            inIndividualCall(kind, call);
        }
        return Decision.GO_ON;
    }

    private void inGroupCall(CallEvent.Kind kind, Call call) {
        Tsi caller = call.caller().identity();
        Tsi group = call.called().identity();
        if (!isAbroad(call.caller())) {
            // The group's home holds the names of its own users only, so a member from elsewhere sends theirs too.
            if (kind == SET_UP
                    && isAbroad(call.called())
                    && !(directory.isMember(caller, group) && caller.mni().equals(group.mni()))) {
                give(call, call.caller(), group.mni());
            }
        } else if (!isAbroad(call.called())) {
            boolean showsNames = profiles.delivery(group, call).sendsName();
            if (kind == SET_UP) {
                joiners.called(call.caller(), stateOf(call.id()).name());
            } else if (kind == CONNECT && showsNames && !directory.isMember(caller, group)) {
                askOnce(call, call.caller());
            } else if (kind == GRANT && showsNames && talks(call, call.caller())) {
                askAgain(call, call.caller());
            }
        }
    }

    private void inIndividualCall(CallEvent.Kind kind, Call call) {
        boolean originating = isAbroad(call.called());
        Party own = originating ? call.caller() : call.called();
        Party other = originating ? call.called() : call.caller();
        Delivery wanted = profiles.delivery(own.identity(), call);
        if (kind != SET_UP) {
            connected(kind, call, own, other);
        }
        if (kind == GRANT) {
            atGrant(call, own, other);
        } else if (originating ? kind != CONNECT : kind != SET_UP) {
            if (wanted.sendsName()) {
                askOnce(call, other);
            }
            if (wanted.sendsPriority() && !originating) {
                send(call, networkOf(other), TpiLayouts.TX_PRIORITY_REQUEST.encode(Empty.VALUE));
            }
        }
    }

    /** Pairs a name that has come with the user who is connected, and sends the name that is due. */
    private void connected(CallEvent.Kind kind, Call call, Party own, Party other) {
        PeerState state = stateOf(call.id());
        if (state.about().equals(Optional.of(networkOf(other).tsi(0)))) {
            calls.put(call.id(), state.named(Optional.of(other.identity()), state.name()));
        } else if (kind == TRANSFER
                && state.has(HAS_NAME)
                && other.equals(call.called())
                && knownName(other).isEmpty()) {
            // The old name goes even if the identity stays, as it does for two external users of one gateway.
            PeerState unnamed = state.named(Optional.of(other.identity()), MnemonicName.NONE);
            calls.put(call.id(), unnamed.without(ASKED_AGAIN).with(AWAITS_NAME));
            askAgain(call, other);
        } else if (kind == TRANSFER && state.has(WANTS_NAMES) && own.equals(call.called())) {
            calls.put(call.id(), state.with(OWES_NAME));
        }
        giveIfOwed(call, own);
    }

    private void atGrant(Call call, Party own, Party other) {
        if (talks(call, other)) {
            askAgain(call, other);
        } else if (talks(call, own) && stateOf(call.id()).has(OWES_PRIORITY)) {
            send(call, networkOf(other), TpiLayouts.TX_DEMAND_PRIORITY.encode(Empty.VALUE));
        }
    }

    /** NAME REQ is sent once in a call (5.2.1.10). Under CLIR it need not be (5.6.2). */
    private void askOnce(Call call, Party party) {
        PeerState state = stateOf(call.id());
        if (!state.has(AWAITS_NAME | HAS_NAME | UNSUPPORTED) && !party.isRestricted()) {
            calls.put(call.id(), state.with(AWAITS_NAME));
            send(call, networkOf(party), TpiLayouts.NAME_REQ.encode(Empty.VALUE));
        }
    }

    private void askAgain(Call call, Party party) {
        PeerState state = stateOf(call.id());
        if (state.has(AWAITS_NAME) && !state.has(ASKED_AGAIN | UNSUPPORTED)) {
            calls.put(call.id(), state.with(ASKED_AGAIN));
            send(call, networkOf(party), TpiLayouts.NAME_REQ_BIS.encode(Empty.VALUE));
        }
    }

    private void giveIfOwed(Call call, Party party) {
        PeerState state = stateOf(call.id());
        if (state.has(OWES_NAME)) {
            calls.put(call.id(), state.without(OWES_NAME));
            give(call, party, state.peer());
        }
    }

    /** A name that CLIR hides does not leave the network, and nor does a listener's. */
    private void give(Call call, Party party, Mni peer) {
        boolean hidden = party.isRestricted() || call.mode() != CallMode.ORDINARY;
        send(call, peer, TpiLayouts.NAME_ACK.encode(hidden ? MnemonicName.NONE : knownName(party)));
    }

    /** An external subscriber's name is cut to fit (5.5); without one, the gateway's stands for it. */
    private MnemonicName knownName(Party party) {
        String external = party.externalName().orElse("");
        if (external.isEmpty()) {
            return profiles.name(party.identity());
        }
        StringBuilder cut = new StringBuilder();
        external.codePoints()
                .filter(point -> Character.getType(point) != Character.SURROGATE)
                .takeWhile(point -> cut.length() + Character.charCount(point) <= MnemonicName.MAX_CHARACTERS)
                .forEachOrdered(cut::appendCodePoint);
        return MnemonicName.of(cut.toString());
    }

    private void send(Call call, Mni peer, SsPdu pdu) {
        context.signal(Signal.inCall(call.id(), peer, pdu));
    }

    private PeerState stateOf(long call) {
        return calls.get(call).orElse(PeerState.NONE);
    }

    private Mni networkOf(Party party) {
        return directory.servingNetwork(party.identity());
    }

    private boolean isAbroad(Party party) {
        return directory.isAbroad(party.identity());
    }

    /** In a duplex call both parties do. */
    private static boolean talks(Call call, Party party) {
        return call.talker().map(talker -> talker.party().isSameAs(party)).orElse(call.duplex() == Duplex.DUPLEX);
    }
}
