package tetra.ss.al;

import java.util.List;
import java.util.Optional;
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
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsPdu;

/** Sees a call from its offer to its end, and ends it when the affected user is needed elsewhere. */
final class CallProgress {
    private final ServiceContext context;
    private final Admission admission;
    private final Invocations invocations;

    private final Supplier<AlSettings> settings;

    CallProgress(ServiceContext context, Admission admission, Invocations invocations, Supplier<AlSettings> settings) {
        this.context = context;
        this.admission = admission;
        this.invocations = invocations;

        this.settings = settings;
    }

    Decision decide(CallEvent event) {
        Call call = event.call();
        if (event.kind() == CallEvent.Kind.RELEASE) {
            return released(event);
        }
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
            case CONNECT -> connected(event, session);
            default -> Decision.GO_ON;
        };
    }

    void timeIsUp(long call) {
        admission.callWithId(call).ifPresent(session -> context.listening().end(session, "time limit"));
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
            inTheWay = admission
                    .calls()
                    .filter(session -> context.directory()
                            .isMember(session.access().target(), call.called().identity()))
                    .toList();
        }
        for (Session session : inTheWay) {
            if (session.role() == Session.Role.OWNER && session.call() != call.id()) {
                context.listening().end(session, "affected user has another call");
            }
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
                .information(call.airIdentifier(), called, call.caller().identity())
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
        Address affected = invocations.onAir(caller, first.target());
        PendingCall state =
                invocations.settle(session.call()).orElseGet(() -> new PendingCall(Optional.empty(), false));
        if (context.directory().isAbroad(first.target())) {
            // The affected user's network attaches the second listener and acknowledges.
            return state.secondRefused()
                    ? Decision.GO_ON.tell(caller, invocations.outcome(affected, state.resultOnConnecting()))
                    : Decision.GO_ON;
        }
        state.second()
                .ifPresent(second -> invocations
                        .attach(
                                new Access(first.asker(), AmbienceListening.SECOND_LISTENER, second, first.target()),
                                session.call())
                        .thenAccept(result -> {
                            if (result != InvocationResult.ACCEPTED) {
                                context.sendInCall(session.call(), caller, invocations.outcome(affected, result));
                            }
                        }));
        Decision told = Decision.GO_ON.tell(caller, invocations.outcome(affected, state.resultOnConnecting()));
        return caller.equals(first.target())
                ? told.notify(caller, settings.get().notification())
                : told;
    }

    private Decision released(CallEvent event) {
        Call call = event.call();
        context.stopTimer(call.id());

        if (invocations.settle(call.id()).isEmpty() || !isOursToTell(event)) {
            return Decision.GO_ON;
        }
        // The session knows who was meant, even if the call has been diverted since.
        Party party = call.mode() == CallMode.LISTEN_TO_CALLER ? call.caller() : call.called();
        Tsi affected = admission
                .callWithId(call.id())
                .map(session -> session.access().target())
                .orElse(party.identity());
        return Decision.GO_ON.tell(
                call.caller().identity(),
                invocations.outcome(invocations.onAir(call.caller().identity(), affected), failureOf(event)));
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
            InvocationResult result =
                    dialect.decode(pdu, Direction.UP).orElse(null) instanceof AlMessage.Response response
                            ? response.result()
                            : InvocationResult.ACCEPTED;
            // That result would tell the invoker that the call goes on.
            return result == InvocationResult.SECOND_PARTY_NOT_INCLUDED ? InvocationResult.ANY_REASON : result;
        } catch (DecodeException damaged) {
            return InvocationResult.ANY_REASON;
        }
    }
}
