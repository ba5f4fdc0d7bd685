package tetra.ss.tck;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.api.call.Additions.NONE;
import static tetra.ss.api.call.CallEvent.Kind.ALERT;
import static tetra.ss.api.call.CallEvent.Kind.CONNECT;
import static tetra.ss.api.call.CallEvent.Kind.HOLD;
import static tetra.ss.api.call.CallEvent.Kind.LATE_ENTRY;
import static tetra.ss.api.call.CallEvent.Kind.MODIFY;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.RELEASE;
import static tetra.ss.api.call.CallEvent.Kind.TRANSFER;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.api.host.CommandResult.DONE;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.DYNAMIC_GROUP;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.MONITOR;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.host.CallRouting;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.RunningCall;
import tetra.ss.api.host.UserEvent;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.Duplex;

/** For each of {@link Rules#FURTHER}, a mistake that an adapter could make and that breaks no other. */
final class AbilityFaults {
    static final Map<String, Consumer<Sabotage>> BY_RULE = new LinkedHashMap<>();

    private static final String REPORT = "SupplementaryServices.report";
    private static final String ROUTE = "SupplementaryServices.route";

    static {
        serviceChanges();
        routing();
        holding();
        preemption();
        joiningAndGroups();
        reports();
        switchOver();
    }

    private AbilityFaults() {}

    private static void switchOver() {
        String report = "SupplementaryServices.takeOver";
        add("OVR-1", it -> it.ignores(report, call -> call.<List<?>>argument(0).isEmpty()));
        add("OVR-2", it -> reportsEach(it, one -> new RunningCall(one.call(), true, one.listeners())));
        add("OVR-3", it -> reportsEach(it, one -> new RunningCall(one.call(), one.connected(), Set.of())));
        add(
                "OVR-4",
                it -> reportsEach(
                        it,
                        one -> new RunningCall(
                                one.call().toBuilder()
                                        .coverage(Coverage.EVERYWHERE)
                                        .build(),
                                one.connected(),
                                one.listeners())));
        add("OVR-5", it -> {
            AtomicBoolean standby = new AtomicBoolean();
            it.on("SwitchDriver.switchOver", call -> standby.getAndSet(true));
            it.ignores("CallControl.detach", call -> standby.get());
        });
    }

    private static void reportsEach(Sabotage sabotage, UnaryOperator<RunningCall> wrongly) {
        sabotage.on(
                "SupplementaryServices.takeOver",
                call -> call.proceedWith(call.<List<RunningCall>>argument(0).stream()
                        .map(wrongly)
                        .toList()));
    }

    private static void serviceChanges() {
        add("DUP-1", it -> it.describes(OFFER, call -> call.duplex(Duplex.SIMPLEX)));
        add("DUP-2", it -> it.describes(CONNECT, call -> call.duplex(Duplex.DUPLEX)));
        add("MOD-1", it -> it.disregards(MODIFY, (call, decision) -> true));
        add("MOD-2", it -> it.describes(RELEASE, call -> call.service(Pdus.speechTo(BEN))));
    }

    private static void routing() {
        add("ROU-1", it -> it.omits(ALERT, event -> true));
        add("ROU-2", it -> it.on("SupplementaryServices.takes", call -> true));
        add("ROU-3", it -> it.omits(OFFER, event -> event.calledState() == CallEvent.CalledState.NO_REPLY));
        add("ROU-4", it -> it.omits(OFFER, event -> event.subject().isPresent()));
        add("ROU-5", it -> it.passes("CallRouting.divert", 3, Diversion.Reason.OTHER));
        add("ROU-6", it -> it.passes("CallRouting.divert", 1, BEN));
        add("ROU-7", it -> it.describes(CONNECT, call -> call.diversions(List.of())));
        add("ROU-8", it -> it.disregards(OFFER, (call, decision) -> decision.parks()));
        add("ROU-9", it -> it.passes("CallRouting.reject", 2, NONE));
        add(
                "ROU-10",
                it -> it.ignores("SwitchDriver.advance", call -> CallRouting.MAX_PARKED.equals(call.argument(0))));
        add(
                "ROU-11",
                it -> it.reports(event -> event.kind() == TRANSFER ? CallEvent.of(CONNECT, event.call()) : event));
        add(
                "ROU-12",
                it -> it.on("CallRouting.transfer", call -> {
                    it.lab.callControl().detach(call.<Long>argument(0), MONITOR);
                    return call.proceed();
                }));
    }

    private static void holding() {
        add("HLD-1", it -> it.disregards(OFFER, (call, decision) -> decision.offersToBusyUser()));
        add("HLD-2", it -> it.omits(HOLD, event -> true));
        add("HLD-3", it -> it.answers("CallHolding.retrieve", DONE));
        add("HLD-4", it -> it.answers("CallHolding.hold", DONE));
    }

    private static void preemption() {
        add("PRE-1", it -> it.reports(event -> event.withChannelHolders(List.of())));
        add(
                "PRE-2",
                it -> it.follows(OFFER, (call, decision) -> call.priority() == 7 ? withPriority(call, 3) : decision));
        add(
                "PRE-3",
                it -> it.follows(OFFER, (call, decision) -> call.priority() == 12 ? withPriority(call, 0) : decision));
        add("PRE-4", it -> it.passes("CallPreemption.release", 2, NONE));
        add("PRE-5", it -> it.on("CallPreemption.occupying", call -> Set.of()));
        add("PRE-6", it -> it.passes("CallPreemption.warn", 1, GROUP));
        add(
                "PRE-7",
                it -> it.on(
                        "CallPreemption.releaseParty",
                        call -> it.lab
                                .abilities()
                                .preemption()
                                .orElseThrow()
                                .release(call.<Long>argument(0), call.argument(2), call.argument(3))));
        add(
                "PRE-8",
                it -> it.on("CallPreemption.release", call -> {
                    CompletionStage<?> result = call.proceed();
                    it.lab.callControl().release(call.<Long>argument(0), call.argument(1));
                    return result;
                }));
    }

    private static void joiningAndGroups() {
        add("JOI-1", it -> it.passes("CallJoining.setUp", 3, 0));
        add("JOI-2", it -> it.omits(LATE_ENTRY, event -> !event.call().isGroupCall()));
        add("JOI-3", it -> it.answers("CallJoining.addParty", DONE));
        add(
                "GRP-1",
                it -> it.on(
                        "Directory.kindOf",
                        call -> DYNAMIC_GROUP.equals(call.argument(0)) ? Directory.Kind.UNKNOWN : call.proceed()));
        add(
                "GRP-2",
                it -> it.ignores(REPORT, call -> call.<UserEvent>argument(0).kind() == UserEvent.Kind.DETACHED));
        add("GRP-3", it -> it.answers("GroupControl.members", Set.of(ANNA, DAN)));
        add("GRP-4", it -> it.on("GroupControl.remove", call -> completedFuture(DONE)));
        add(
                "GRP-5",
                it -> it.on(
                        "GroupControl.delete",
                        call -> DYNAMIC_GROUP.equals(call.argument(0)) ? completedFuture(DONE) : call.proceed()));
        add("GRP-6", it -> it.answers("GroupControl.create", DONE));
    }

    private static void reports() {
        add("DLV-1", it -> it.answers("ConfirmedDownlink.deliver", true));
        add(
                "MSG-1",
                it -> it.on(
                        ROUTE,
                        call -> call.<CompletionStage<Optional<ShortMessage>>>proceed()
                                .thenApply(routed -> routed.or(() -> Optional.of(call.argument(0))))));
        add(
                "MSG-2",
                it -> it.on(ROUTE, call -> {
                    ShortMessage message = call.argument(0);
                    return call.proceedWith(ShortMessage.of(
                            message.sender().identity(), message.recipient().identity()));
                }));
        add(
                "FRE-1",
                it -> it.ignores(REPORT, call -> call.<UserEvent>argument(0).equals(UserEvent.free(BEN))));
        add(
                "FRE-2",
                it -> it.on(
                        "CallControl.setUp",
                        call -> call.argument(0).equals(Fleet.MONITOR)
                                ? call.proceedWith(call.argument(0), call.argument(1), CallMode.ORDINARY)
                                : call.proceed()));
        add("PRS-1", it -> it.reports(event -> event.withClirControl(ClirControl.DEFAULT)));
        add(
                "PRS-2",
                it -> it.disregards(
                        OFFER,
                        (call, decision) -> decision.presentationFor(GROUP).isPresent() && call.isGroupCall()));
    }

    private static void add(String rule, Consumer<Sabotage> fault) {
        BY_RULE.put(rule, fault);
    }

    private static Decision withPriority(Call call, int priority) {
        return GO_ON.change(call.toBuilder().priority(priority).build());
    }
}
