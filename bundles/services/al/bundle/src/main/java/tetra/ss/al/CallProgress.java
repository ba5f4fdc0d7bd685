package tetra.ss.al;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.AlMessage;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.When;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;

/** Sees a call from its offer to its end, and ends it when the affected user is needed elsewhere. */
final class CallProgress {
    private static final int MAX_LOOKS_IN_A_SLICE = 2_048;
    private static final int MAX_ENDS_IN_A_SLICE = 128;

    private final ServiceContext context;
    private final Admission admission;
    private final Invocations invocations;
    private final Supplier<AlSettings> settings;

    CallProgress(Kit kit, Admission admission, Invocations invocations, Supplier<AlSettings> settings) {
        context = kit.context();
        this.admission = admission;
        this.invocations = invocations;
        this.settings = settings;
        kit.on(
                Set.of(CallEvent.Kind.SET_UP, CallEvent.Kind.OFFER, CallEvent.Kind.CONNECT),
                When.PARTY_LISTENED_TO,
                this::decide);
        kit.on(Set.of(CallEvent.Kind.RELEASE), When.NOT_PLAIN, this::released);
        kit.onTimer(call -> admission
                .callWithId(call)
                .ifPresent(session -> context.listening().end(session, "time limit")));
    }

    private Decision decide(CallEvent event) {
        Call call = event.call();
        yieldTo(event);
        Session session = call.mode() == CallMode.ORDINARY
                ? null
                : admission.callWithId(call.id()).orElse(null);
        if (session == null) {
            return Decision.GO_ON;
        }
        return switch (event.kind()) {
            case SET_UP -> setUp(call);
            case OFFER -> offered(call);
            default -> connected(event, session);
        };
    }

    /** Returns what a call's release before its connection means to whoever invoked it. */
    InvocationResult failureOf(CallEvent release) {
        DisconnectCause cause = release.cause();
        return refusalIn(release).orElseGet(() -> {
            if (cause.equals(DisconnectCause.CALLED_PARTY_BUSY)
                    && release.call().mode() == CallMode.LISTEN_TO_CALLED) {
                return InvocationResult.AFFECTED_USER_BUSY;
            }
            return cause.equals(DisconnectCause.SERVICE_UNAVAILABLE)
                    ? InvocationResult.NOT_SUPPORTED
                    : InvocationResult.ANY_REASON;
        });
    }

    /** Being listened to must never keep a user from a call of their own, one for them, or their group's emergency. */
    private void yieldTo(CallEvent event) {
        Call call = event.call();
        List<Session> inTheWay = List.of();
        if (event.kind() == CallEvent.Kind.SET_UP) {
            inTheWay = context.listening().sessionsAbout(call.caller().identity());
        } else if (event.kind() == CallEvent.Kind.OFFER && !call.isGroupCall() && call.mode() == CallMode.ORDINARY) {
            inTheWay =
                    admission.callAbout(call.called().identity()).map(List::of).orElse(List.of());
        } else if (event.kind() == CallEvent.Kind.OFFER && call.isGroupCall() && call.isEmergency()) {
            freeMembers(call, context.listening().sessions().iterator());
        }
        inTheWay.forEach(session -> giveWay(session, call));
    }

    /** The emergency call waits for the first slice alone. Those who are freed later can enter it late. */
    private void freeMembers(Call emergency, Iterator<Session> sessions) {
        int ends = 0;
        for (int looks = 0; sessions.hasNext() && looks < MAX_LOOKS_IN_A_SLICE && ends < MAX_ENDS_IN_A_SLICE; looks++) {
            Session session = sessions.next();
            if (context.directory()
                    .isMember(session.access().target(), emergency.called().identity())) {
                giveWay(session, emergency);
                ends++;
            }
        }
        if (sessions.hasNext()) {
            context.nextTurn().thenRun(() -> freeMembers(emergency, sessions));
        }
    }

    private void giveWay(Session session, Call call) {
        if (session.role() == Session.Role.OWNER && session.call() != call.id()) {
            context.listening().end(session, "affected user has another call");
        }
    }

    private Decision setUp(Call call) {
        if (!isAbroad(call.caller()) && isAbroad(call.called()) && !invocations.passOn(call)) {
            return Decision.GO_ON.reject(DisconnectCause.SERVICE_UNAVAILABLE);
        }
        // A user who asks to be heard is named in spite of CLIR (EN 300 392-12-1, 5.6.6).
        return call.mode() == CallMode.LISTEN_TO_CALLER
                ? Decision.GO_ON.change(call.toBuilder()
                        .caller(Party.of(call.caller().identity()))
                        .build())
                : Decision.GO_ON;
    }

    private boolean isAbroad(Party party) {
        return context.directory().isAbroad(party.identity());
    }

    /** Between networks, the called user's tells of a refusal of its own, and the caller's of any other end. */
    private boolean isOursToTell(CallEvent release) {
        boolean refused = release.cause().equals(DisconnectCause.SS_SPECIFIC);
        return isAbroad(release.call().caller())
                ? refused
                : !(refused && isAbroad(release.call().called()));
    }

    private Decision offered(Call call) {
        Tsi called = call.called().identity();
        if (isAbroad(call.called())) {
            return Decision.GO_ON;
        }
        if (call.mode() == CallMode.LISTEN_TO_CALLED) {
            return Decision.GO_ON.notify(called, settings.get().notification());
        }
        return invocations
                .information(call.airIdentifier(), called, call.caller().identity(), invocations.isCommanded(call.id()))
                .map(pdu -> Decision.GO_ON.tell(called, pdu))
                .orElse(Decision.GO_ON);
    }

    private Decision connected(CallEvent event, Session session) {
        Optional<InvocationResult> refusal = refusalIn(event);
        if (refusal.isPresent()) {
            // The cause carries the result to the release that follows.
            return Decision.GO_ON.reject(
                    switch (refusal.get()) {
                        case NOT_SUPPORTED -> DisconnectCause.SERVICE_UNAVAILABLE;
                        case AFFECTED_USER_BUSY -> DisconnectCause.CALLED_PARTY_BUSY;
                        default -> DisconnectCause.SS_SPECIFIC;
                    });
        }
        Access first = session.access();
        Tsi caller = event.call().caller().identity();
        PendingCall state = invocations.settle(session.call()).orElse(PendingCall.PLAIN);
        Decision told = Decision.GO_ON.tell(caller, ack(caller, first.target(), state.resultOnConnecting()));
        if (context.directory().isAbroad(first.target())) {
            // The affected user's network attaches the second listener and acknowledges.
            return state.secondRefused() ? told : Decision.GO_ON;
        }
        state.second().ifPresent(second -> attach(session, caller, second));
        return caller.equals(first.target())
                ? told.notify(caller, settings.get().notification())
                : told;
    }

    private void attach(Session session, Tsi caller, Tsi second) {
        Access first = session.access();
        boolean answered = hasOwnAck(session.call());
        invocations
                .attach(
                        new Access(first.asker(), AmbienceListening.SECOND_LISTENER, second, first.target()),
                        session.call(),
                        invocations.isCommanded(session.call()))
                .thenAccept(result -> {
                    if (answered || result != InvocationResult.ACCEPTED) {
                        context.sendInCall(session.call(), caller, secondAck(caller, first.target(), second, result));
                    }
                });
    }

    private Decision released(CallEvent event) {
        Call call = event.call();
        context.stopTimer(call.id());
        PendingCall state = invocations.settle(call.id()).orElse(null);
        if (state == null || !isOursToTell(event)) {
            return Decision.GO_ON;
        }
        // The session knows who was meant, even if the call has been diverted since.
        Party party = call.mode() == CallMode.LISTEN_TO_CALLER ? call.caller() : call.called();
        Tsi affected = admission
                .callWithId(call.id())
                .map(session -> session.access().target())
                .orElse(party.identity());
        Tsi caller = call.caller().identity();
        Decision told = Decision.GO_ON.tell(caller, ack(caller, affected, failureOf(event)));
        return state.second()
                .filter(second -> hasOwnAck(call.id()))
                .map(second -> told.tell(caller, secondAck(caller, affected, second, InvocationResult.ANY_REASON)))
                .orElse(told);
    }

    /** Tells whether a call's second listener was asked for in a PDU of its own. */
    private boolean hasOwnAck(long call) {
        return !settings.get().dialect().isDraft() && !invocations.isCommanded(call);
    }

    private SsPdu ack(Tsi caller, Tsi affected, InvocationResult result) {
        return settings.get()
                .dialect()
                .invokeAck()
                .encode(new AlMessage.Outcome(context.directory().addressFor(caller, affected), result));
    }

    private SsPdu secondAck(Tsi caller, Tsi affected, Tsi second, InvocationResult result) {
        Addresses addresses = new Addresses(context.directory(), caller);
        return settings.get().dialect().added(addresses.of(affected), addresses.of(second), result);
    }

    /** Returns the called radio's refusal: its own result, or one of the rejects of EN 300 392-9, 8.2. */
    private Optional<InvocationResult> refusalIn(CallEvent event) {
        Dialect dialect = settings.get().dialect();
        if (event.subject()
                .filter(sender -> sender.identity().equals(event.call().called().identity()))
                .isEmpty()) {
            return Optional.empty();
        }
        return event.facilities().stream()
                .map(UplinkFacility::pdu)
                .filter(pdu -> pdu.type().equals(dialect.type()))
                .map(pdu -> pdu.isReject() ? InvocationResult.NOT_SUPPORTED : responseIn(dialect, pdu))
                .filter(result -> result != InvocationResult.ACCEPTED)
                .findFirst();
    }

    private static InvocationResult responseIn(Dialect dialect, SsPdu pdu) {
        try {
            InvocationResult result = dialect.read(dialect.response(), pdu, Direction.UP)
                    .map(AlMessage.Response::result)
                    .orElse(InvocationResult.ACCEPTED);
            // That result would tell the invoker that the call goes on.
            return result == InvocationResult.SECOND_PARTY_NOT_INCLUDED ? InvocationResult.ANY_REASON : result;
        } catch (DecodeException damaged) {
            return InvocationResult.ANY_REASON;
        }
    }
}
