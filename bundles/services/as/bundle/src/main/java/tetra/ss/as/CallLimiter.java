package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.as.pdu.AsLayouts.INVOCATION_FAILURE;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Place;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Sites;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.When;
import tetra.ss.as.AreaFinder.Failure;
import tetra.ss.as.AreaFinder.Found;
import tetra.ss.as.api.Area;
import tetra.ss.as.pdu.AsLayouts;
import tetra.ss.as.pdu.AsLayouts.Cause;
import tetra.ss.as.pdu.AsLayouts.Invoke;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.state.CallTable;

/**
 * Limits calls and short data to their areas. The area goes with a call as its {@link Coverage}, so nothing that happens
 * to definitions or to this bundle afterwards can change it. Runs on core's thread.
 */
final class CallLimiter {
    /** The one cause that says that the area was not applied here, and that the call goes on. */
    private static final Cause NOT_APPLIED = Cause.NOT_SUPPORTED_BY_ORIGINATING;

    private final Kit kit;
    private final Directory directory;
    private final Mni home;
    private final Sites sites;
    private final AreaFinder finder;
    private final PendingInvocations pending;
    private final Supplier<Settings> settings;
    private final CallTable<Invocation> invocations;
    private final OtherNetworks abroad;

    CallLimiter(Kit kit, Sites sites, AreaFinder finder, PendingInvocations pending, Supplier<Settings> settings) {
        this.kit = kit;
        directory = kit.context().directory();
        home = directory.network();
        this.sites = sites;
        this.finder = finder;
        this.pending = pending;
        this.settings = settings;
        invocations = kit.perCall("invoked", Invocation.FORMAT);
        abroad = new OtherNetworks(kit, finder, settings);
        for (Pdu<Invoke> kind : List.of(AsLayouts.INVOKE, AsLayouts.INVOKE_EXT)) {
            kit.accept(kind, Action.INVOCATION)
                    .invoking((event, pdu) -> note(event, invocation(home, pdu)))
                    .refusingInvocation(this::refuse);
        }
        kit.accept(AsLayouts.INVOCATION_QUALIFIER, Action.INVOCATION)
                .invoking((event, pdu) ->
                        note(event, invocations.get(event.call().id()).orElseGet(() -> Invocation.plain(home, false))))
                .refusingInvocation(this::refuse);
        kit.at(Place.OUTGOING_AS, When.ALWAYS, event -> setUp(event.call()));
        kit.on(Set.of(CallEvent.Kind.OFFER), event -> offer(event.call()));
        kit.on(Set.of(CallEvent.Kind.LATE_ENTRY), event -> keepOut(event, DisconnectCause.SS_SPECIFIC));
        // The cause is that of EN 300 392-3-3 for a restoration outside the area.
        kit.on(
                Set.of(CallEvent.Kind.RESTORE),
                event -> settings.get().restrictRestoration()
                        ? keepOut(event, DisconnectCause.SWMI_REQUEST)
                        : Decision.GO_ON);
    }

    /** Takes INVOKE EXT from a caller's network, or from the one that controls the call. It comes before its event. */
    boolean signal(Signal signal) {
        if (signal.call().isEmpty() || !AsLayouts.INVOKE_EXT.matches(signal.pdu())) {
            return false;
        }
        invocations.put(
                signal.call().getAsLong(), invocation(signal.peer(), AsLayouts.INVOKE_EXT.decode(signal.pdu())));
        return true;
    }

    /** Follows the rules of a data call (5.6.2). A message in an area that is not defined reaches nobody. */
    Coverage limit(ShortData message) {
        Optional<Tsi> group =
                Optional.of(message.recipient()).filter(party -> directory.kindOf(party) == Directory.Kind.GROUP);
        if (!isSubscribed(message.sender(), group, Traffic.DATA)) {
            return Coverage.EVERYWHERE;
        }
        AreaFinder.Outcome outcome = finder.byNumber(message.sender(), group, message.areaSelection());
        if (outcome instanceof Found found) {
            return found.inhibited(message.sender(), false, settings.get().inhibitForImportantUsers());
        }
        return outcome == Failure.NOT_READY ? Coverage.EVERYWHERE : OtherNetworks.NOWHERE;
    }

    private Invocation invocation(Mni from, Invoke pdu) {
        pdu.area().ifPresent(area -> ManagementPdus.areaOf(area, settings.get()));
        return Invocation.of(from, pdu);
    }

    private CompletionStage<Decision> note(CallEvent event, Invocation asked) {
        if (event.kind() != CallEvent.Kind.SET_UP) {
            throw new RefusedException(Refusal.INVALID, "an area is invoked at set-up");
        }
        invocations.put(event.call().id(), asked);
        return completedFuture(Decision.GO_ON);
    }

    private List<SsPdu> refuse(CallEvent event, SsPdu pdu, Refusal reason) {
        if (event.kind() == CallEvent.Kind.SET_UP
                && invocations.get(event.call().id()).isEmpty()) {
            invocations.put(event.call().id(), Invocation.plain(home, true));
        }
        // No cause is known for a PDU that is damaged.
        return List.of(
                reason == Refusal.INVALID
                        ? SsPdu.actionNotSupported(pdu.type(), pdu.pduType())
                        : INVOCATION_FAILURE.encode(NOT_APPLIED));
    }

    /** Decides at AS's place in EN 300 392-9 table 1. */
    private Decision setUp(Call call) {
        Optional<Invocation> byPdu = invocations.get(call.id());
        Mni controller = directory.controller(call);
        if (!controller.equals(home) && directory.isAbroad(call.caller().identity())) {
            return Decision.GO_ON;
        }
        invocations.remove(call.id());
        Invocation asked = byPdu.orElseGet(() -> Invocation.plain(home, false));
        int awaited = pending.take(call);
        int named = asked.number() != 0 ? asked.number() : call.areaSelection();
        int number = named != 0 ? named : awaited;
        if (number == 0 && asked.ownArea(settings.get()).isEmpty()) {
            return byPdu.isPresent()
                    ? Decision.GO_ON.notify(call.caller().identity(), Notification.AS_NOT_INVOKED)
                    : Decision.GO_ON;
        }
        return controller.equals(home)
                ? select(call, asked, number, byPdu.isPresent() && !asked.refused())
                : abroad.passOn(call, controller, asked, number);
    }

    private Decision select(Call call, Invocation asked, int number, boolean byPdu) {
        Tsi caller = call.caller().identity();
        Optional<Tsi> group = call.isGroupCall() ? Optional.of(call.called().identity()) : Optional.empty();
        if (call.isEmergency() || !isSubscribed(caller, group, Traffic.of(call.service()))) {
            return explain(unlimited(call), caller, call.isEmergency() ? NOT_APPLIED : Cause.NOT_SUBSCRIBED, byPdu);
        }
        Settings now = settings.get();
        Optional<Area> own = asked.ownArea(now);
        AreaFinder.Outcome outcome =
                own.isPresent() ? finder.byArea(caller, own.get(), Set.of()) : finder.byNumber(caller, group, number);
        if (!(outcome instanceof Found found)) {
            return switch ((Failure) outcome) {
                case NOT_READY -> explain(unlimited(call), caller, NOT_APPLIED, byPdu);
                case AREA_NOT_DEFINED ->
                    explain(rejecting(caller, DisconnectCause.SS_SPECIFIC), caller, Cause.NUMBER_NOT_DEFINED, byPdu);
                case CALLER_HAS_NO_SITE -> rejecting(caller, DisconnectCause.SS_SPECIFIC);
            };
        }
        Coverage coverage = found.inhibited(
                caller,
                asked.inhibition() && now.inhibitForCaller(),
                asked.inhibition() && now.inhibitForImportantUsers());
        if (isOutside(call, coverage, caller)) {
            return rejecting(caller, DisconnectCause.SS_SPECIFIC);
        }
        int applied = own.isPresent() ? 0 : number;
        Decision limited = Decision.GO_ON.change(call.toBuilder()
                .areaSelection(applied)
                .coverage(abroad.extend(call, coverage, found, applied, asked.inhibition()))
                .build());
        return byPdu ? limited.tell(caller, AsLayouts.INVOKE_CONFIRM.encode(Empty.VALUE)) : limited;
    }

    /** The called user is checked here, and not at set-up, so that it is the one at the end of any diversion. */
    private Decision offer(Call offered) {
        if (offered.isEmergency()) {
            return Decision.GO_ON;
        }
        Optional<Call> narrowed = abroad.limitHere(offered, invocations.get(offered.id()));
        Call call = narrowed.orElse(offered);
        if (!call.isGroupCall()
                && isOutside(call, call.coverage(), call.called().identity())) {
            return rejecting(call.caller().identity(), DisconnectCause.SS_SPECIFIC);
        }
        return narrowed.map(Decision.GO_ON::change).orElse(Decision.GO_ON);
    }

    private Decision keepOut(CallEvent event, DisconnectCause cause) {
        Call call = event.call();
        return event.subject()
                .map(Requester::identity)
                .filter(user -> !call.isEmergency() && isOutside(call, call.coverage(), user))
                .map(user -> rejecting(user, cause))
                .orElse(Decision.GO_ON);
    }

    /** CAD comes before AS in table 1, so a dispatcher can take a call wherever they are. */
    private static boolean isDispatcherOf(Call call, Tsi user) {
        return call.called().identity().equals(user)
                && call.lastDiversion()
                        .filter(last -> last.reason() == Diversion.Reason.DISPATCHER)
                        .isPresent();
    }

    /** One of this network's users who has no site is wired to the switch, or will be found to be out of reach. */
    private boolean isOutside(Call call, Coverage coverage, Tsi user) {
        if (!coverage.isLimited() || coverage.exempt().contains(user) || isDispatcherOf(call, user)) {
            return false;
        }
        return sites.siteOf(user)
                .map(site -> !coverage.includes(site.id()))
                .orElseGet(() -> directory.isAbroad(user)
                        && directory.controller(call).equals(home)
                        && !coverage.otherNetworks().contains(directory.servingNetwork(user)));
    }

    /** A caller from another network is served under the group's subscription. */
    private boolean isSubscribed(Tsi caller, Optional<Tsi> group, Traffic traffic) {
        Tsi served = group.isPresent() && directory.kindOf(caller) == Directory.Kind.UNKNOWN ? group.get() : caller;
        return directory.subscribes(served, SsType.AS, traffic);
    }

    /** A caller who used only the field of U-SETUP has not asked for a PDU. */
    private Decision explain(Decision decision, Tsi caller, Cause cause, boolean byPdu) {
        Optional<SsPdu> failure =
                byPdu ? Optional.of(INVOCATION_FAILURE.encode(cause)) : kit.unasked(INVOCATION_FAILURE, cause);
        return failure.map(pdu -> decision.tell(caller, pdu)).orElse(decision);
    }

    /** The number goes too, or another network would apply it. */
    private static Decision unlimited(Call call) {
        return Decision.GO_ON
                .change(call.toBuilder().areaSelection(0).build())
                .notify(call.caller().identity(), Notification.AS_NOT_INVOKED);
    }

    private static Decision rejecting(Tsi user, DisconnectCause cause) {
        return Decision.GO_ON.reject(cause).notify(user, Notification.CALL_REJECTED_BY_AS);
    }
}
