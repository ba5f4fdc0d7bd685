package tetra.ss.dl;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;
import static tetra.ss.dl.pdu.DlLayouts.CI_INV;
import static tetra.ss.dl.pdu.DlLayouts.CI_INV_ACK;
import static tetra.ss.dl.pdu.DlLayouts.FORCED_REL;
import static tetra.ss.dl.pdu.DlLayouts.FORCED_REL_ACK;
import static tetra.ss.dl.pdu.DlLayouts.INFORM_ACK;
import static tetra.ss.dl.pdu.DlLayouts.MONITOR;
import static tetra.ss.dl.pdu.DlLayouts.MONITOR_ACK;
import static tetra.ss.dl.pdu.DlLayouts.RELEASE;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.Printable;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.DiscreetListening.Answer;
import tetra.ss.dl.api.MonitoredCall;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.pdu.DlElements;
import tetra.ss.dl.pdu.DlLayouts.OnCall;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Pdu;

/** The PDUs and shell commands about one call. */
final class CallRequests {
    /** No call has this id. */
    private static final long NO_CALL = 0;

    private interface CallAction {
        CompletionStage<Outcome> run(Requester monitor, long call);
    }

    private final Kit kit;
    private final ServiceContext context;
    private final Monitoring monitoring;
    private final ForeignOffers foreign;

    CallRequests(Kit kit, Monitoring monitoring, ForeignOffers foreign) {
        this.kit = kit;
        this.monitoring = monitoring;
        this.foreign = foreign;
        context = kit.context();
    }

    /** @param dl serves the commands, under the checks that any Java caller gets */
    void declare(DiscreetListening dl) {
        accept(
                INFORM_ACK,
                Action.OPERATION,
                MONITOR_ACK,
                pdu -> (user, call) -> monitoring.answer(user, call, pdu.value()));
        accept(MONITOR, Action.OPERATION, MONITOR_ACK, pdu -> monitoring::join);
        accept(RELEASE, Action.TERMINATION, MONITOR_ACK, pdu -> pdu.value() ? monitoring::leave : monitoring::release);
        accept(CI_INV, Action.OPERATION, CI_INV_ACK, pdu -> monitoring::intrude);
        accept(FORCED_REL, Action.OPERATION, FORCED_REL_ACK, pdu -> monitoring::forceRelease);

        kit.command("calls", "the calls that are open to you", words -> {
            List<MonitoredCall> calls = words.shell().await(dl.calls(words.user()));
            return calls.isEmpty()
                    ? "no calls"
                    : calls.stream().map(open -> describe(words.shell(), open)).collect(joining("\n"));
        });
        kit.command(
                "answer CALL accept|no|never",
                "",
                words -> run(words, (user, call) -> {
                    String word =
                            words.options("accept", "no", "never").iterator().next();
                    return dl.answer(user, call, Answer.valueOf(word.toUpperCase(Locale.ROOT)));
                }));
        kit.command("monitor CALL", "joins it, or joins it again", words -> run(words, dl::monitor));
        kit.command("leave CALL", "leaves it for now", words -> run(words, dl::leave));
        kit.command("release CALL", "leaves it, and cannot join it again", words -> run(words, dl::release));
        kit.command("intrude CALL", "", words -> run(words, dl::intrude));
        kit.command("clear CALL", "forced release, for everyone in it", words -> run(words, dl::forceRelease));
    }

    /** Records that a PDU was refused as a whole, about the parties that it names or else about its sender. */
    static void noteRefusal(ServiceContext context, Requester sender, Pdu<?> request, List<Tsi> named, Outcome cause) {
        String name = request.layout().name().substring("DL ".length()).toLowerCase(Locale.ROOT);
        context.listening()
                .note(
                        AuditEvent.Kind.REFUSED,
                        DiscreetListening.LISTEN,
                        sender.identity(),
                        named.isEmpty() ? List.of(sender.identity()) : named,
                        name + ": " + DlResults.words(Set.of(cause)));
    }

    /** Returns the call identifier that a PDU begins with, or the dummy one if it is cut short. */
    static int identifierIn(Pdu<?> kind, SsPdu pdu) {
        try {
            return DlElements.CALL.read(kind.body(pdu));
        } catch (DecodeException cut) {
            return 0;
        }
    }

    private <M> void accept(Pdu<M> kind, Action action, Pdu<OnCall<Outcome>> ack, Function<M, CallAction> meaning) {
        kit.accept(kind, action)
                .serving((sender, contents) -> {
                    SsPdu pdu = kind.encode(contents);
                    return serve(sender, pdu, identifierIn(kind, pdu), meaning.apply(contents), ack);
                })
                .refusing((sender, pdu, reason) -> {
                    Outcome cause = DlResults.INSTANCE.failure(reason.cause()).outcome();
                    noteRefusal(context, sender, kind, List.of(), cause);
                    return List.of(ack.encode(new OnCall<>(identifierIn(kind, pdu), cause)));
                });
    }

    private CompletionStage<List<SsPdu>> serve(
            Requester sender, SsPdu pdu, int identifier, CallAction action, Pdu<OnCall<Outcome>> ack) {
        List<Long> known =
                context.connectedCalls(identifier).stream().map(Call::id).toList();
        Optional<Long> open =
                known.stream().filter(call -> monitoring.isOpen(sender, call)).findFirst();
        if (open.isEmpty() && !context.directory().isAbroad(sender.identity())) {
            Optional<Mni> visited = foreign.networkOf(sender.identity(), identifier);
            if (visited.isPresent()) {
                context.forward(sender, visited.get(), pdu);
                return completedFuture(List.of());
            }
        }
        // A call that is not open to the sender will do too, so that the refusal's record can name it.
        long call = open.or(() -> known.stream().findFirst()).orElse(NO_CALL);
        return action.run(sender, call).thenApply(outcome -> List.of(ack.encode(new OnCall<>(identifier, outcome))));
    }

    private static String run(Words words, CallAction action) {
        String call = words.next();
        if (!call.matches("\\d{1,18}")) {
            throw new IllegalArgumentException(Printable.excerpt(call) + " is not a call's number; see dl:calls");
        }
        Outcome outcome = words.shell().await(action.run(words.user(), Long.parseLong(call)));
        String line = "call " + call + ": " + words.shell().words(outcome);
        if (outcome != Outcome.DONE) {
            throw new IllegalArgumentException(line);
        }
        return line;
    }

    private static String describe(Shell shell, MonitoredCall open) {
        return "call " + open.id() + ": " + shell.show(open.call().caller().identity()) + " to "
                + shell.show(open.call().called().identity()) + ", watching " + shell.show(open.watched())
                + (open.hearing() ? ", hearing" : ", not hearing");
    }
}
