package tetra.ss.cf;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallEvent.CalledState;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.When;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.TrafficKind;
import tetra.ss.cf.pdu.CfLayouts;
import tetra.ss.cf.pdu.Kinds;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.CallTable;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/** Forwards calls and messages. It acts wherever it has the called party's rules: at home, and where they visit. */
final class Forwarder {
    /** One kind of forwarding, as the contracts and the air name it. */
    private enum Type {
        CFU(Condition.UNCONDITIONAL, Diversion.Reason.UNCONDITIONAL, Notification.CFU_INVOKED),
        CFB(Condition.BUSY, Diversion.Reason.BUSY, Notification.CFB_INVOKED),
        CFNRY(Condition.NO_REPLY, Diversion.Reason.NO_REPLY, Notification.CFNRY_INVOKED),
        CFNRC(Condition.NOT_REACHABLE, Diversion.Reason.NOT_REACHABLE, Notification.CFNRC_INVOKED);

        private final Condition condition;
        private final Diversion.Reason reason;
        private final int notification;

        Type(Condition condition, Diversion.Reason reason, Notification notification) {
            this.condition = condition;
            this.reason = reason;
            this.notification = notification.code();
        }

        static Optional<Type> of(Diversion diversion) {
            return Stream.of(values())
                    .filter(type -> type.reason == diversion.reason())
                    .findFirst();
        }
    }

    private final Kit kit;
    private final ServiceContext context;
    private final Directory directory;
    private final StoredTable<Rules> rules;
    private final Supplier<CfConfig> config;
    /** For each call whose timer runs, its diversions at the time. With more, it no longer rings that user. */
    private final CallTable<Byte> ringing;

    Forwarder(Kit kit, StoredTable<Rules> rules, Supplier<CfConfig> config) {
        this.kit = kit;
        this.rules = rules;
        this.config = config;
        context = kit.context();
        directory = context.directory();
        ringing = kit.perCall("ringing", Format.of(1, ByteBuffer::get, (out, count) -> out.writeByte(count)));
        // An emergency call rings a user who can take it, whatever they have set.
        kit.at(
                Place.INCOMING_CFU,
                When.calledIn(rules.name()),
                event -> event.call().isEmergency() && event.calledState() == CalledState.FREE
                        ? Decision.GO_ON
                        : forward(event.call(), Type.CFU));
        forwardAt(Place.INCOMING_CFB, CalledState.BUSY, Type.CFB);
        forwardAt(Place.INCOMING_CFNRY, CalledState.NO_REPLY, Type.CFNRY);
        forwardAt(Place.INCOMING_CFNRC, CalledState.NOT_REACHABLE, Type.CFNRC);
        kit.on(Set.of(CallEvent.Kind.OFFER), When.NOT_PLAIN, this::tellForwardedTo);
        kit.on(Set.of(CallEvent.Kind.OFFER), When.calledIn(rules.name()), this::startTimer);
        kit.on(Set.of(CallEvent.Kind.RELEASE), ringing.hasRow(), event -> {
            context.stopTimer(event.call().id());
            return Decision.GO_ON;
        });
        kit.onTimer(this::noReply);
    }

    ShortMessage forward(ShortMessage message) {
        return targetOf(
                        message.sender(),
                        message.recipient(),
                        message.diversions(),
                        Condition.UNCONDITIONAL,
                        TrafficKind.SHORT_DATA)
                .map(to -> message.divertedTo(to, Diversion.Reason.UNCONDITIONAL))
                .orElse(message);
    }

    private void forwardAt(Place place, CalledState state, Type type) {
        kit.at(
                place,
                When.NOT_PLAIN,
                event -> event.calledState() == state ? forward(event.call(), type) : Decision.GO_ON);
    }

    private Decision forward(Call call, Type type) {
        Party to = targetOf(call, type).orElse(null);
        if (to == null) {
            return Decision.GO_ON;
        }
        Tsi caller = call.caller().identity();
        Decision diverted =
                Decision.GO_ON.change(call.divertedTo(to, type.reason)).notify(caller, Notification.CALL_FORWARDED);
        return kit.unasked(CfLayouts.INFORM2, type.condition)
                .map(pdu -> diverted.tell(caller, pdu))
                .orElse(diverted);
    }

    /** From the offer, since a radio that is called directly and stays silent sends no U-ALERT. */
    private Decision startTimer(CallEvent offer) {
        Call call = offer.call();
        if (!offer.isFailedOffer() && targetOf(call, Type.CFNRY).isPresent()) {
            int own =
                    rules.get(call.called().identity()).map(Rules::afterSeconds).orElse(0);
            ringing.put(call.id(), (byte) call.diversions().size());
            context.startTimer(
                    call.id(), Duration.ofSeconds(own > 0 ? own : config.get().noReplySeconds()));
        }
        return Decision.GO_ON;
    }

    /** The switch refuses the command if the user has answered meanwhile. */
    private void noReply(long id) {
        Additions notice = Additions.of(Notification.CALL_FORWARDED)
                .and(kit.unasked(CfLayouts.INFORM2, Condition.NO_REPLY)
                        .map(Additions::of)
                        .orElse(Additions.NONE));
        context.call(id)
                .filter(call -> ringing.get(id)
                        .equals(Optional.of((byte) call.diversions().size())))
                .flatMap(call -> targetOf(call, Type.CFNRY))
                .ifPresent(to -> context.calls().divert(id, to, Diversion.Reason.NO_REPLY, notice));
    }

    private Decision tellForwardedTo(CallEvent offer) {
        Call call = offer.call();
        Type type = call.lastDiversion().flatMap(Type::of).orElse(null);
        Tsi called = call.called().identity();
        if (type == null || directory.isAbroad(called)) {
            return Decision.GO_ON;
        }
        Diversion first = call.diversions().get(0);
        Optional<Party> original = Optional.of(first.from()).filter(party -> !party.isRestricted());
        Optional<Diversion> last =
                call.lastDiversion().filter(unused -> call.diversions().size() > 1);
        CfLayouts.History history = new CfLayouts.History(
                Type.of(first).map(found -> found.condition),
                original.map(party -> directory.addressFor(called, party.identity())),
                original.flatMap(Party::externalNumber),
                last.map(unused -> type.condition),
                last.map(Diversion::from)
                        .filter(party -> !party.isRestricted())
                        .map(party -> directory.addressFor(called, party.identity())));
        Decision told = Decision.GO_ON.notify(called, Notification.of(type.notification));
        return kit.unasked(CfLayouts.INFORM5, history)
                .map(pdu -> told.tell(called, pdu))
                .orElse(told);
    }

    /** A call for listening is about one radio, and never follows its forwarding. */
    private Optional<Party> targetOf(Call call, Type type) {
        TrafficKind traffic = call.service().isSpeech() ? TrafficKind.SPEECH : TrafficKind.DATA;
        return call.mode() == CallMode.ORDINARY
                ? targetOf(call.caller(), call.called(), call.diversions(), type.condition, traffic)
                : Optional.empty();
    }

    /** Gives nobody at the end of a chain, for a loop, or for a party that is gone: the call then stays where it is. */
    private Optional<Party> targetOf(
            Party from, Party called, List<Diversion> earlier, Condition condition, TrafficKind traffic) {
        Tsi served = called.identity();
        Rules own = rules.get(served).orElse(null);
        Rules.Target target =
                own == null ? null : own.targetOf(Kinds.of(condition, traffic)).orElse(null);
        if (target == null
                || earlier.size() >= config.get().maxDiversions()
                || !Management.subscribes(directory, served, traffic)
                || !Management.mayExist(directory, target.to())
                || target.leadsTo(from)
                || earlier.stream().anyMatch(step -> step.from().identity().equals(target.to()))) {
            return Optional.empty();
        }
        return Optional.of(target.party());
    }
}
