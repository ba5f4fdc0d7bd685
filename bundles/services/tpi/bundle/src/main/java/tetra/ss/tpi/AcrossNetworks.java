package tetra.ss.tpi;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.tpi.FarEnd.Flag;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.pdu.BetweenNetworks;
import tetra.ss.tpi.pdu.TpiPduType;

/** Gets names from, and gives names to, the other networks of a call (5.4.2 to 5.4.4). Runs on core's thread. */
final class AcrossNetworks {
    private final ServiceContext context;
    private final Directory directory;
    private final Profiles profiles;
    private final LiveTable calls;

    AcrossNetworks(ServiceContext context, Profiles profiles) {
        this.context = context;
        this.profiles = profiles;
        directory = context.directory();
        calls = context.live("far-ends");
    }

    /** Drops what is left of calls that ended while the service was away. */
    void forgetEndedCalls() {
        calls.keys().stream().filter(call -> context.call(call).isEmpty()).forEach(calls::remove);
    }

    /** Returns a user's name: the one kept here, or the one that their network has sent for this call. */
    MnemonicName nameOf(Call call, Tsi user) {
        MnemonicName kept = profiles.name(user);
        if (!kept.isEmpty() || !directory.isAbroad(user)) {
            return kept;
        }
        FarEnd far = of(call.id());
        return user.equals(subjectOf(far, call)) ? far.name() : MnemonicName.NONE;
    }

    /** Sends what goes with the event's own message to the other network. */
    void follow(CallEvent event) {
        Call call = event.call();
        if (event.kind() == CallEvent.Kind.RELEASE) {
            calls.remove(call.id());
        } else if (call.isGroupCall()) {
            inGroupCall(event.kind(), call);
        } else if (call.mode() == CallMode.ORDINARY
                && directory.isAbroad(call.caller().identity())
                        != directory.isAbroad(call.called().identity())) {
            inIndividualCall(event.kind(), call);
        }
    }

    /** @param named is given a call whose talker's name has come too late for its PDU */
    boolean take(Signal signal, Consumer<Call> named) {
        if (signal.call().isEmpty()) {
            return false;
        }
        long id = signal.call().getAsLong();
        if (signal.pdu().isReject()) {
            if (signal.pdu().pduType() != SsPdu.ISI_PROBLEM && context.call(id).isPresent()) {
                put(id, of(id).with(Flag.UNSUPPORTED));
            }
            return true;
        }
        Optional<BetweenNetworks> read = BetweenNetworks.decode(signal.pdu());
        read.ifPresent(pdu -> {
            switch (pdu.type()) {
                case NAME_ACK -> nameArrived(id, signal.peer(), pdu.name().orElseThrow(), named);
                case NAME_REQ, NAME_REQ_BIS -> nameRequested(id, signal.peer());
                case TX_PRIORITY_REQUEST -> put(id, of(id).askedBy(signal.peer(), Flag.OWES_PRIORITY));
                // Table 23 holds no priority. The switch reports it with the grant that this PDU comes with.
                default -> {}
            }
        });
        return read.isPresent();
    }

    private void nameArrived(long id, Mni peer, MnemonicName name, Consumer<Call> named) {
        FarEnd far = of(id);
        Call call = context.call(id).orElse(null);
        if (call != null && !directory.servingNetwork(subjectOf(far, call)).equals(peer)) {
            return;
        }
        put(id, far.named(name.flaw().isPresent() ? MnemonicName.NONE : name));
        if (call != null && far.has(Flag.AWAITS_NAME) && !name.isEmpty() && isLate(far, call)) {
            named.accept(call);
        }
    }

    /** The calling user's network gets the name with the connection, in time for D-CONNECT. */
    private boolean isLate(FarEnd far, Call call) {
        return (call.isGroupCall()
                        || far.has(Flag.ASKED_AGAIN)
                        || directory.isAbroad(call.caller().identity()))
                && call.talker()
                        .map(talker -> talker.party().identity().equals(far.about()))
                        .orElse(true);
    }

    /** The calling user's network answers at once. Elsewhere the next connection or grant shows who is meant. */
    private void nameRequested(long id, Mni peer) {
        Optional<Call> fromHere = context.call(id)
                .filter(call ->
                        !call.isGroupCall() && !directory.isAbroad(call.caller().identity()));
        if (fromHere.isPresent()) {
            giveName(fromHere.get(), fromHere.get().caller(), peer);
        } else {
            put(id, of(id).askedBy(peer, Flag.OWES_NAME));
        }
    }

    private void inIndividualCall(CallEvent.Kind kind, Call call) {
        boolean originating = !directory.isAbroad(call.caller().identity());
        Party own = originating ? call.caller() : call.called();
        Party other = originating ? call.called() : call.caller();
        Mni peer = directory.servingNetwork(other.identity());
        Delivery wanted =
                profiles.delivery(own.identity(), Traffic.of(call.service())).orElse(Delivery.NOTHING);
        if (kind == CallEvent.Kind.CONNECT || kind == CallEvent.Kind.GRANT) {
            giveNameIfOwed(call, own);
        }
        if (kind == (originating ? CallEvent.Kind.SET_UP : CallEvent.Kind.CONNECT)) {
            if (wanted.sendsName()) {
                askName(call, other, TpiPduType.NAME_REQ);
            }
            if (wanted.sendsPriority() && !originating) {
                send(call, peer, BetweenNetworks.bare(TpiPduType.TX_PRIORITY_REQUEST));
            }
        } else if (kind == CallEvent.Kind.GRANT) {
            atGrant(call, peer);
        }
    }

    private void atGrant(Call call, Mni peer) {
        FarEnd far = of(call.id());
        boolean talksHere = call.talker()
                .filter(talker -> !directory.isAbroad(talker.party().identity()))
                .isPresent();
        if (talksHere && far.has(Flag.OWES_PRIORITY)) {
            send(call, peer, BetweenNetworks.bare(TpiPduType.TX_DEMAND_PRIORITY));
        } else if (!talksHere
                && far.has(Flag.AWAITS_NAME)
                && !far.has(Flag.ASKED_AGAIN)
                && !far.has(Flag.UNSUPPORTED)) {
            put(call.id(), far.with(Flag.ASKED_AGAIN));
            send(call, peer, BetweenNetworks.bare(TpiPduType.NAME_REQ_BIS));
        }
    }

    private void inGroupCall(CallEvent.Kind kind, Call call) {
        Tsi group = call.called().identity();
        Party talker = call.talker().map(Talker::party).orElse(call.caller());
        boolean talksHere = !directory.isAbroad(talker.identity());
        if (directory.isAbroad(group) && talksHere) {
            if (kind == CallEvent.Kind.SET_UP && !directory.isMember(talker.identity(), group)) {
                giveName(call, talker, group.mni());
            } else if (kind == CallEvent.Kind.CONNECT || kind == CallEvent.Kind.GRANT) {
                giveNameIfOwed(call, talker);
            }
        } else if (!directory.isAbroad(group)
                && !talksHere
                && (kind == CallEvent.Kind.OFFER || kind == CallEvent.Kind.GRANT)
                && profiles.delivery(group, Traffic.of(call.service()))
                        .filter(Delivery::sendsName)
                        .isPresent()) {
            // NAME REQ is sent once in a call, so a later talker's name is asked for with NAME REQ BIS (5.4.2.2).
            askName(call, talker, kind == CallEvent.Kind.OFFER ? TpiPduType.NAME_REQ : TpiPduType.NAME_REQ_BIS);
        }
    }

    private void askName(Call call, Party party, TpiPduType request) {
        Tsi user = party.identity();
        FarEnd far = of(call.id());
        boolean known = !profiles.name(user).isEmpty() || (far.has(Flag.HAS_NAME) && user.equals(subjectOf(far, call)));
        if (!known && !party.isRestricted() && !far.has(Flag.UNSUPPORTED)) {
            put(call.id(), far.awaiting(user));
            send(call, directory.servingNetwork(user), BetweenNetworks.bare(request));
        }
    }

    private void giveNameIfOwed(Call call, Party party) {
        FarEnd far = of(call.id());
        if (far.has(Flag.OWES_NAME)) {
            put(call.id(), far.without(Flag.OWES_NAME));
            giveName(call, party, far.peer());
        }
    }

    /** A name that CLIR hides does not leave the network, and nor does a listener's. */
    private void giveName(Call call, Party party, Mni peer) {
        boolean hidden = party.isRestricted() || call.mode() != CallMode.ORDINARY;
        send(call, peer, BetweenNetworks.nameAck(hidden ? MnemonicName.NONE : profiles.name(party.identity())));
    }

    private void send(Call call, Mni peer, SsPdu pdu) {
        context.signal(Signal.inCall(call.id(), peer, pdu));
    }

    private FarEnd of(long call) {
        return calls.get(call).map(FarEnd::read).orElse(FarEnd.SILENT);
    }

    private void put(long call, FarEnd far) {
        calls.put(call, far.write());
    }

    private static Tsi subjectOf(FarEnd far, Call call) {
        return Objects.requireNonNullElse(far.about(), call.caller().identity());
    }
}
