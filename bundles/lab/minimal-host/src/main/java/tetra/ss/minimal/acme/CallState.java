package tetra.ss.minimal.acme;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.UTxDemand;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.minimal.acme.AcmeSwitch.Connection;
import tetra.ss.minimal.acme.AcmeSwitch.Floor;
import tetra.ss.minimal.acme.AcmeSwitch.Insert;
import tetra.ss.minimal.acme.AcmeSwitch.Radio;
import tetra.ss.minimal.acme.AcmeSwitch.Stage;
import tetra.ss.minimal.acme.AcmeSwitch.Step;
import tetra.ss.minimal.acme.AcmeSwitch.Verdict;

/**
 * One direct simplex call. Its state changes as PDUs arrive, and each step is announced at once; only the sending waits
 * for the verdict, and for the steps before it. So no call waits for another.
 */
final class CallState {
    /** What a stolen half-slot might leave for Facility elements. */
    private static final int ROOM_IN_A_GRANT = 60;

    private final Acme acme;
    private final Loop loop;
    private final Connection call;
    private final Runnable forget;
    private final CallPdus pdus;
    private final Set<Integer> present = new TreeSet<>();
    private CompletionStage<?> earlierSteps = completedFuture(true);
    private Optional<Floor> floor;
    private DisconnectCause cause = DisconnectCause.UNKNOWN;
    private boolean answered;
    private boolean ended;

    CallState(Acme acme, Loop loop, Connection call, Runnable forget) {
        this.acme = acme;
        this.loop = loop;
        this.call = call;
        this.forget = forget;
        pdus = new CallPdus(acme, call);
        floor = Optional.of(new Floor(call.caller(), Optional.empty()));
    }

    void begin(Radio caller) {
        present.add(caller.ssi());
        refusable(Stage.REQUESTED, Optional.of(caller), call.request().facilities(), verdict -> {
            pdus.proceeding(verdict.insertFor().apply(call.caller()));
            refusable(Stage.PAGING, Optional.empty(), List.of(), this::page);
        });
    }

    void receive(Radio from, UplinkPdu pdu) {
        int user = from.ssi();
        if (!present.contains(user)) {
            return;
        }
        if (pdu instanceof UConnect && !answered && user == call.called()) {
            connect(Optional.of(from), pdu.facilities());
        } else if (pdu instanceof UDisconnect disconnect && (user == call.caller() || user == call.called())) {
            end(disconnect.cause(), Optional.of(from), pdu.facilities(), Verdict.NONE);
        } else {
            if (!pdu.facilities().isEmpty()) {
                step(Stage.INFORMATION, Optional.of(from), pdu.facilities(), verdict -> toAll(verdict, pdus::info));
            }
            act(from, pdu);
        }
    }

    private void act(Radio from, UplinkPdu pdu) {
        if (pdu instanceof UTxDemand demand && answered) {
            demand(from.ssi(), demand.priority());
        } else if (pdu instanceof UTxCeased && answered) {
            cease(from.ssi());
        } else if (pdu instanceof UDisconnect disconnect) {
            present.remove(from.ssi());
            step(
                    Stage.MEMBER_LEFT,
                    Optional.of(from),
                    List.of(),
                    verdict -> pdus.release(
                            from.ssi(), disconnect.cause(), verdict.insertFor().apply(from.ssi())));
            cease(from.ssi());
        }
    }

    private void page(Verdict verdict) {
        pdus.info(call.caller(), verdict.insertFor().apply(call.caller()));
        for (int user : acme.usersOf(call.called())) {
            if (present.add(user)) {
                pdus.setUp(user, verdict.insertFor().apply(call.called()));
            }
        }
        if (acme.isGroup(call.called())) {
            connect(Optional.empty(), List.of());
        }
    }

    private void connect(Optional<Radio> by, List<UplinkFacility> facilities) {
        answered = true;
        refusable(Stage.ANSWERED, by, facilities, verdict -> {
            pdus.connect(verdict.insertFor().apply(call.caller()));
            by.ifPresent(called -> pdus.acknowledge(verdict.insertFor().apply(called.ssi())));
        });
    }

    private void demand(int user, DemandPriority priority) {
        if (floor.isPresent() && priority != DemandPriority.EMERGENCY) {
            pdus.notGranted(user);
            return;
        }
        floor = Optional.of(new Floor(user, Optional.of(priority)));
        step(Stage.FLOOR_TAKEN, Optional.empty(), List.of(), verdict -> {
            pdus.granted(user, user, verdict.insertFor().apply(user));
            toAll(verdict, (to, insert) -> {
                if (to != user) {
                    pdus.granted(to, user, insert);
                }
            });
        });
    }

    private void cease(int user) {
        if (floor.filter(held -> held.ssi() == user).isPresent()) {
            floor = Optional.empty();
            step(Stage.FLOOR_FREE, Optional.empty(), List.of(), verdict -> toAll(verdict, pdus::ceased));
        }
    }

    private void end(DisconnectCause why, Optional<Radio> by, List<UplinkFacility> facilities, Verdict refusal) {
        ended = true;
        cause = why;
        forget.run();
        step(
                Stage.ENDED,
                by,
                facilities,
                verdict -> toAll(verdict, (to, insert) -> {
                    boolean refused = refusal.refusal().isPresent() && to == call.caller();
                    pdus.release(
                            to, why, refused ? refusal.insertFor().apply(to).and(insert) : insert);
                }));
    }

    private void refusable(Stage stage, Optional<Radio> from, List<UplinkFacility> facilities, Consumer<Verdict> next) {
        step(stage, from, facilities, verdict -> {
            if (!ended) {
                verdict.refusal()
                        .ifPresentOrElse(
                                why -> end(why, Optional.empty(), List.of(), verdict), () -> next.accept(verdict));
            }
        });
    }

    private void step(Stage stage, Optional<Radio> from, List<UplinkFacility> facilities, Consumer<Verdict> send) {
        int room = stage == Stage.FLOOR_TAKEN ? ROOM_IN_A_GRANT : Integer.MAX_VALUE;
        CompletionStage<Verdict> verdict = acme.ask(new Step(stage, call, floor, from, facilities, room, cause));
        earlierSteps = loop.after(earlierSteps.thenCompose(sent -> verdict), send);
    }

    /** A member of a group call gets what is for the group, and then their own. */
    private void toAll(Verdict verdict, BiConsumer<Integer, Insert> send) {
        for (int user : present) {
            Insert own = verdict.insertFor().apply(user);
            send.accept(
                    user,
                    acme.isGroup(call.called())
                            ? verdict.insertFor().apply(call.called()).and(own)
                            : own);
        }
    }
}
