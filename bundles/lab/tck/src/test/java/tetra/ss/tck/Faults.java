package tetra.ss.tck;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.api.call.CallEvent.Kind.CEASE;
import static tetra.ss.api.call.CallEvent.Kind.CONNECT;
import static tetra.ss.api.call.CallEvent.Kind.GRANT;
import static tetra.ss.api.call.CallEvent.Kind.INFO;
import static tetra.ss.api.call.CallEvent.Kind.LATE_ENTRY;
import static tetra.ss.api.call.CallEvent.Kind.LEAVE;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.RELEASE;
import static tetra.ss.api.call.CallEvent.Kind.RESTORE;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.MEMBERS;
import static tetra.ss.tck.Fleet.MONITOR;
import static tetra.ss.tck.Fleet.NETWORK;
import static tetra.ss.tck.Fleet.UNKNOWN;
import static tetra.ss.tck.Fleet.USERS;
import static tetra.ss.tck.Pdus.marker;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.Site;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.DCallProceeding;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.cmce.UTxDemand;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;

/** For each rule, a mistake that an adapter could make and that breaks no other. */
final class Faults {
    /** These show as a switch that never gets on, so that finding them takes all of the suite's patience. */
    static final Set<String> HANGING = Set.of("WAIT-1", "WAIT-3", "WAIT-4", "WAIT-5", "CTL-8");

    static final Map<String, Consumer<Sabotage>> BY_RULE = new LinkedHashMap<>();

    private static final String DECIDE = "SupplementaryServices.decide";
    private static final String FACILITY_REQUEST = "SupplementaryServices.facility";
    private static final String UPLINK = "SwitchDriver.uplink";
    private static final String SEND = "Downlink.send";
    private static final String ATTACH = "CallControl.attach";

    static {
        directory();
        facility();
        events();
        decisions();
        waitingAndAbsence();
        changesAndMobility();
        sitesAndIsi();
        control();
        listeners();
    }

    private Faults() {}

    private static void directory() {
        add(
                "DIR-1",
                it -> it.on(
                        "Directory.kindOf",
                        call -> call.proceed() == Directory.Kind.GROUP ? Directory.Kind.USER : call.proceed()));
        add(
                "DIR-2",
                it -> it.on(
                        "Directory.kindOf",
                        call -> call.proceedWith(
                                NETWORK.tsi(call.<Tsi>argument(0).ssi()))));
        add(
                "DIR-3",
                it -> it.on(
                        "Directory.isMember",
                        call -> USERS.contains(call.<Tsi>argument(0)) && GROUP.equals(call.argument(1))));
        add(
                "DIR-4",
                it -> it.on(
                        "Directory.subscribes",
                        call -> call.proceedWith(call.argument(0), call.argument(1), Traffic.SPEECH)));
    }

    private static void facility() {
        add("FAC-1", it -> it.ignores(FACILITY_REQUEST, call -> isDamaged(call.argument(1))));
        add(
                "FAC-2",
                it -> it.on(
                        FACILITY_REQUEST,
                        call -> call.proceedWith(
                                Requester.trusted(call.<Requester>argument(0).identity()), call.argument(1))));
        add("FAC-3", it -> it.defers(FACILITY_REQUEST, call -> true));
        add(
                "FAC-4",
                it -> it.on(
                        SEND,
                        call -> call.proceedWith(
                                call.argument(0),
                                DFacility.of(call.<DFacility>argument(1).pdus().subList(0, 1)))));
        add("FAC-5", it -> it.ignores(SEND, call -> GROUP.equals(call.argument(0))));
        add("FAC-6", it -> it.defers(SEND, call -> true));
        add(
                "FAC-7",
                it -> it.on(SEND, call -> {
                    if (UNKNOWN.equals(call.argument(0))) {
                        throw new IllegalArgumentException("no such subscriber");
                    }
                    return call.proceed();
                }));
        add(
                "FAC-8",
                it -> it.on(
                        "Downlink.sendInCall", call -> call.proceedWith(call.argument(0), GROUP, call.argument(2))));
    }

    private static void events() {
        add(
                "EVT-1",
                it -> it.on(DECIDE, call -> {
                    if (call.<CallEvent>argument(0).kind() == CONNECT) {
                        call.proceed();
                    }
                    return call.proceed();
                }));
        add("EVT-2", it -> it.describes(SET_UP, call -> call.areaSelection(0)));
        add(
                "EVT-3",
                it -> it.reports(event -> event.kind() == RELEASE ? event.withCall(renumbered(event.call())) : event));
        add(
                "EVT-4",
                it -> it.reports(event ->
                        event.kind() == SET_UP ? event.by(event.subject().orElseThrow(), List.of()) : event));
        add(
                "EVT-5",
                it -> it.describes(
                        GRANT,
                        call -> call.caller(Party.of(call.build().caller().identity()))));
        add(
                "EVT-6",
                it -> it.describes(
                        CEASE, call -> call.talker(Talker.of(call.build().caller()))));
        add(
                "EVT-7",
                it -> it.omits(
                        RELEASE,
                        event -> event.call().talker().isEmpty()
                                && !event.call().isGroupCall()
                                && event.subject().isEmpty()));
        add("EVT-8", it -> it.omits(INFO, event -> true));
        add("EVT-9", it -> it.omits(LEAVE, Faults::isByMember));
    }

    private static void decisions() {
        add("DEC-1", it -> it.disregards(CEASE, (call, decision) -> true));
        add("DEC-2", it -> it.disregards(OFFER, (call, decision) -> call.isGroupCall()));
        add(
                "DEC-3",
                it -> it.sends(
                        DCallProceeding.class,
                        pdu -> DCallProceeding.of(pdu.callId(), pdu.setupTimeOut(), pdu.hook(), pdu.duplex())
                                .withExtras(pdu.extras())));
        add(
                "DEC-4",
                it -> it.sends(
                        DTxGranted.class,
                        pdu -> pdu.withTransmittingParty(pdu.transmittingParty().orElse(ANNA))));
        add(
                "DEC-5",
                it -> it.disregards(
                        CONNECT, (call, decision) -> decision.rejection().isPresent()));
        add(
                "DEC-6",
                it -> it.disregards(
                        GRANT,
                        (call, decision) -> decision.additionsFor(GROUP).facilities().stream()
                                .anyMatch(pdu -> pdu.bits().length() > 100)));
        add(
                "DEC-7",
                it -> it.disregards(
                        GRANT,
                        (call, decision) ->
                                !decision.additionsFor(GROUP).followUp().isEmpty()));
    }

    private static void waitingAndAbsence() {
        add("WAIT-1", it -> it.locks("Directory.isMember"));
        add("WAIT-2", it -> it.ignores(UPLINK, call -> it.awaits(GRANT)));
        add("WAIT-3", it -> it.defers(UPLINK, call -> it.awaits(SET_UP)));
        add(
                "WAIT-4",
                it -> it.on(DECIDE, call -> {
                    CompletionStage<Decision> decision = call.proceed();
                    return call.<CallEvent>argument(0).kind() == RELEASE
                            ? completedFuture(decision.toCompletableFuture().join())
                            : decision;
                }));
        add("WAIT-5", it -> it.defers(UPLINK, call -> it.awaits(CEASE)));
        add("ABS-1", it -> withoutCore(it, GO_ON.reject(DisconnectCause.SERVICE_UNAVAILABLE)));
        add("ABS-2", it -> withoutCore(it, GO_ON));
        add("ABS-3", it -> {
            AtomicBoolean bound = new AtomicBoolean();
            it.ignores("SwitchDriver.bind", call -> bound.getAndSet(true));
        });
    }

    private static void changesAndMobility() {
        add(
                "CHG-1",
                it -> it.disregards(
                        SET_UP,
                        (call, decision) -> decision.changedCall().orElse(call).priority() != call.priority()));
        add(
                "CHG-2",
                it -> it.disregards(
                        OFFER, (call, decision) -> decision.changedCall().isPresent()));
        add("CHG-3", it -> it.reports(event -> event.withCalledState(CallEvent.CalledState.FREE)));
        add("SNA-1", it -> it.on("Directory.shortNumber", call -> call.proceedWith(ANNA, call.argument(1))));
        add("SNA-2", it -> it.omits(SET_UP, event -> event.shortNumber().isPresent()));
        add(
                "MOB-1",
                it -> it.ignores(
                        "SupplementaryServices.mobility",
                        call -> call.<MobilityEvent>argument(0).kind() == MobilityEvent.Kind.REGISTERED));
        add(
                "MOB-2",
                it -> it.describes(
                        LATE_ENTRY, call -> call.talker(Talker.of(call.build().caller()))));
        add(
                "MOB-3",
                it -> it.disregards(
                        LATE_ENTRY, (call, decision) -> decision.rejection().isPresent()));
        add("MOB-4", it -> it.disregards(RESTORE, (call, decision) -> true));
    }

    private static void sitesAndIsi() {
        add(
                "SITE-1",
                it -> it.on(
                        "Sites.all",
                        call -> call.<List<Site>>proceed().stream()
                                .map(site ->
                                        new Site(site.id(), site.longitude(), site.latitude(), site.locationArea()))
                                .toList()));
        add("SITE-2", it -> it.ignores("SupplementaryServices.sitesChanged", call -> true));
        add("SITE-3", it -> {
            Map<Tsi, Object> cache = new ConcurrentHashMap<>();
            it.on("Sites.siteOf", call -> cache.computeIfAbsent(call.argument(0), user -> call.proceed()));
        });
        add(
                "SITE-4",
                it -> it.disregards(
                        SET_UP,
                        (call, decision) ->
                                decision.changedCall().orElse(call).coverage().isLimited()));
        add(
                "SITE-6",
                it -> it.on(
                        "SupplementaryServices.decideShortData",
                        call -> call.<CompletionStage<Coverage>>proceed().thenApply(limited -> Coverage.EVERYWHERE)));
        add(
                "SITE-5",
                it -> it.follows(
                        SET_UP,
                        (call, decision) -> decision.changedCall()
                                .map(changed -> decision.change(changed.toBuilder()
                                        .coverage(changed.coverage().exempting(Set.of()))
                                        .build()))
                                .orElse(decision)));
        add(
                "ISI-1",
                it -> it.on(
                        "Directory.servingNetwork",
                        call -> call.<Tsi>argument(0).mni()));
        add("ISI-2", it -> it.on("IsiHost.sendInCall", call -> true));
    }

    private static void control() {
        add(
                "CTL-1",
                it -> it.on(
                        "CallControl.availabilityOf",
                        call -> call.proceed() == CallControl.Availability.BUSY
                                ? CallControl.Availability.FREE
                                : call.proceed()));
        add("CTL-2", it -> it.on("CallControl.participants", call -> Set.copyOf(MEMBERS)));
        add(
                "CTL-3",
                it -> it.on(
                        "CallControl.setUp",
                        call -> call.proceedWith(call.argument(0), call.argument(1), CallMode.ORDINARY)));
        add(
                "CTL-4",
                it -> it.sends(
                        DSetup.class,
                        pdu -> pdu.withCallingParty(pdu.callingParty().orElse(MONITOR))));
        add(
                "CTL-5",
                it -> it.disregards(
                        SET_UP,
                        (call, decision) -> decision.changedCall().orElse(call).mode() == CallMode.LISTEN_TO_CALLER));
        add(
                "CTL-6",
                it -> it.on(
                        "CallControl.release",
                        call -> call.proceedWith(call.argument(0), DisconnectCause.SWMI_REQUEST)));
        add(
                "CTL-7",
                it -> it.on(
                        ATTACH, call -> call.<CompletionStage<Boolean>>proceed().thenApply(attached -> true)));
        add("CTL-8", it -> it.locks("CallControl.participants"));
    }

    private static void listeners() {
        add("LSN-1", it -> it.on(ATTACH, call -> call.proceedWith(call.argument(0), call.argument(1), Additions.NONE)));
        add(
                "LSN-2",
                it -> it.on(ATTACH, call -> {
                    long id = call.argument(0);
                    it.lab
                            .callControl()
                            .participants(id)
                            .forEach(user -> it.lab.downlink().sendInCall(id, user, marker(9)));
                    return call.proceed();
                }));
        add("LSN-3", it -> {
            AtomicLong attachedTo = noteAttachments(it);
            it.on(
                    "CallControl.availabilityOf",
                    call -> attachedTo.get() > 0 && MONITOR.equals(call.argument(0))
                            ? CallControl.Availability.BUSY
                            : call.proceed());
        });
        add("LSN-4", it -> {
            AtomicLong attachedTo = noteAttachments(it);
            it.on(
                    UPLINK,
                    call -> attachedTo.get() > 0 && isPreEmptive(call.argument(1))
                            ? it.lab.callControl().intrude(attachedTo.get(), MONITOR)
                            : call.proceed());
        });
        add("LSN-5", it -> it.ignores("CallControl.detach", call -> true));
        add("LSN-6", it -> it.omits(LEAVE, event -> !isByMember(event)));
        add("LSN-7", it -> it.ignores("CallControl.endIntrusion", call -> true));
    }

    private static void add(String rule, Consumer<Sabotage> fault) {
        BY_RULE.put(rule, fault);
    }

    private static void withoutCore(Sabotage it, Decision atSetUp) {
        it.on("SwitchDriver.unbind", call -> {
            ScriptedCore fallback = new ScriptedCore(new EventLog());
            fallback.at(SET_UP, event -> atSetUp);
            it.lab.bind(fallback);
            return null;
        });
    }

    private static AtomicLong noteAttachments(Sabotage it) {
        AtomicLong attachedTo = new AtomicLong();
        it.on(ATTACH, call -> {
            attachedTo.set(call.<Long>argument(0));
            return call.proceed();
        });
        return attachedTo;
    }

    private static Call renumbered(Call call) {
        return Call.builder(call.id() + 1000, call.caller(), call.called(), call.service())
                .airIdentifier(call.airIdentifier())
                .priority(call.priority())
                .areaSelection(call.areaSelection())
                .build();
    }

    private static boolean isByMember(CallEvent event) {
        return MEMBERS.contains(event.subject().orElseThrow().identity());
    }

    private static boolean isPreEmptive(Bits pdu) {
        return UplinkPdu.decode(pdu) instanceof UTxDemand demand && demand.priority() == DemandPriority.PRE_EMPTIVE;
    }

    private static boolean isDamaged(Bits uFacility) {
        try {
            UFacility.decode(uFacility);
            return false;
        } catch (DecodeException e) {
            return true;
        }
    }
}
