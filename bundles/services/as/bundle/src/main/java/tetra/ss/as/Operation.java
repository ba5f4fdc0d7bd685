package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Sites;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.as.api.Area;
import tetra.ss.as.geo.SiteMap;
import tetra.ss.as.pdu.AsPduType;
import tetra.ss.as.pdu.Inhibition;
import tetra.ss.as.pdu.InvocationFailure;
import tetra.ss.as.pdu.InvocationFailure.Cause;
import tetra.ss.as.pdu.InvocationQualifier;
import tetra.ss.as.pdu.Invoke;
import tetra.ss.as.pdu.InvokeConfirm;
import tetra.ss.as.pdu.InvokeExt;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/**
 * Limits calls to their areas. The area goes with the call as its {@link Coverage}, so nothing that happens to
 * definitions or to this bundle afterwards can change it. Runs on core's thread.
 */
final class Operation {
    /** A line's length sets the work of resolving it, which any subscriber can ask for with INVOKE EXT. */
    private static final int LONGEST_OWN_LINE_METRES = 500_000;

    private final ServiceContext context;
    private final Sites sites;
    private final Selector selector;
    private final AreaSiteCache cache;
    private final NextCalls nextCalls;
    private final Supplier<Settings> settings;
    private final LiveTable invocations;

    Operation(
            ServiceContext context,
            Sites sites,
            Selector selector,
            AreaSiteCache cache,
            NextCalls nextCalls,
            Supplier<Settings> settings) {
        this.context = context;
        this.sites = sites;
        this.selector = selector;
        this.cache = cache;
        this.nextCalls = nextCalls;
        this.settings = settings;
        invocations = context.live("invocations");
    }

    /** Notes one PDU of a U-SETUP. */
    CompletionStage<Decision> invoke(CallEvent event, SsPdu pdu) {
        if (event.kind() != CallEvent.Kind.SET_UP) {
            throw new RefusedException(Refusal.INVALID, "an area is invoked at set-up");
        }
        Call call = event.call();
        SsMessage message;
        try {
            message = AsPduType.of(pdu).orElseThrow().decode(pdu);
        } catch (DecodeException damaged) {
            note(call, Invocation::asDamaged);
            throw damaged;
        }
        if (message instanceof InvokeExt own) {
            return invokeOwnArea(call, own.area());
        }
        note(
                call,
                asked -> message instanceof Invoke invoke
                        ? asked.withNumber(invoke.number())
                        : asked.requesting(((InvocationQualifier) message).requested()));
        return completedFuture(Decision.GO_ON);
    }

    /** Decides at AS's place in EN 300 392-9 table 1. */
    Decision setUp(Call call) {
        Optional<Invocation> byPdu = invocations.get(call.id()).map(Invocation::read);
        invocations.remove(call.id());
        if (isControlledHere(call)) {
            return select(call, byPdu);
        }
        // The controlling network selects the area, and these PDUs were not routed to it.
        return byPdu.isPresent()
                ? Decision.GO_ON.notify(call.caller().identity(), Notification.AS_NOT_INVOKED)
                : Decision.GO_ON;
    }

    private boolean isControlledHere(Call call) {
        return context.directory().controller(call).equals(context.directory().network());
    }

    private Decision select(Call call, Optional<Invocation> byPdu) {
        Invocation asked = byPdu.orElse(Invocation.NONE);
        int number = numberOf(call, asked);
        Tsi caller = call.caller().identity();
        if (number == 0 && !asked.hasOwnArea()) {
            return asked.damaged() ? Decision.GO_ON.notify(caller, Notification.AS_NOT_INVOKED) : Decision.GO_ON;
        }
        Optional<Cause> obstacle = obstacle(call);
        if (obstacle.isPresent()) {
            return explained(Decision.GO_ON.notify(caller, Notification.AS_NOT_INVOKED), caller, obstacle.get());
        }
        Optional<Tsi> group = call.isGroupCall() ? Optional.of(call.called().identity()) : Optional.empty();
        Selector.Outcome outcome = asked.hasOwnArea()
                ? new Selector.Selected(call.coverage(), Set.of())
                : selector.byNumber(caller, group, number);
        if (outcome instanceof Selector.Failed failed) {
            return rejected(caller, failed.cause());
        }
        if (!(outcome instanceof Selector.Selected selected)) {
            return explained(Decision.GO_ON.notify(caller, Notification.AS_NOT_INVOKED), caller, Cause.ANY_REASON);
        }
        Inhibition supported = settings.get().supported();
        Inhibition applied = new Inhibition(
                supported.caller() && asked.requested().caller(),
                supported.importantUsers() && asked.requested().importantUsers());
        Coverage coverage = inhibited(selected, caller, applied);
        if (isOutside(coverage, caller)) {
            return rejected(caller, Cause.CALLER_OUTSIDE);
        }
        Decision limited = limiting(call, coverage);
        return byPdu.isPresent() ? limited.tell(caller, new InvokeConfirm(number, applied).encode()) : limited;
    }

    /** Keeps a call within the area that it has. */
    Decision decide(CallEvent event) {
        Call call = event.call();
        if (event.kind() == CallEvent.Kind.RELEASE) {
            invocations.remove(call.id());
        }
        if (!call.coverage().isLimited() || call.isEmergency()) {
            return Decision.GO_ON;
        }
        return switch (event.kind()) {
            // Here, and not at set-up, so that it is the user at the end of any diversion who must be inside.
            case OFFER ->
                !call.isGroupCall() && isOutside(call.coverage(), call.called().identity())
                        ? rejected(call.caller().identity(), Cause.CALLED_USER_OUTSIDE)
                        : Decision.GO_ON;
            case LATE_ENTRY -> keepingOut(event, DisconnectCause.SS_SPECIFIC);
            // The cause is that of EN 300 392-3-3 for a restoration outside the area.
            case RESTORE ->
                settings.get().restrictRestoration() ? keepingOut(event, DisconnectCause.SWMI_REQUEST) : Decision.GO_ON;
            default -> Decision.GO_ON;
        };
    }

    private CompletionStage<Decision> invokeOwnArea(Call call, Area area) {
        Tsi caller = call.caller().identity();
        // Until the area is on the call it counts as not served, which it stays if core gives up waiting.
        note(call, Invocation::asDamaged);
        if (area instanceof Area.Line line && SiteMap.lengthOf(line) > LONGEST_OWN_LINE_METRES) {
            throw new RefusedException(Refusal.INVALID, "the line is too long to resolve for one call");
        }
        CompletionStage<Decision> decided;
        if (obstacle(call).isPresent() || !isControlledHere(call)) {
            decided = completedFuture(Decision.GO_ON);
        } else if (Shape.isOwnedBy(area)) {
            SiteMap map = cache.map();
            decided = context.inBackground(() -> limiting(call, map.within(area)));
        } else {
            Selector.Outcome outcome = selector.byArea(caller, area, Set.of());
            decided = completedFuture(
                    outcome instanceof Selector.Selected selected
                            ? limiting(call, selected.coverage())
                            : rejected(
                                    caller,
                                    outcome instanceof Selector.Failed failed ? failed.cause() : Cause.ANY_REASON));
        }
        return decided.thenApply(decision -> {
            if (invocations.get(call.id()).isPresent()) {
                note(call, Invocation::withOwnArea);
            }
            return decision;
        });
    }

    private int numberOf(Call call, Invocation asked) {
        int awaited = nextCalls.take(call);
        if (asked.hasOwnArea()) {
            return 0;
        }
        int named = asked.number() != 0 ? asked.number() : call.areaSelection();
        return named != 0 ? named : awaited;
    }

    /** Returns why a call must go on without an area. */
    private Optional<Cause> obstacle(Call call) {
        if (call.isEmergency()) {
            return Optional.of(Cause.EMERGENCY_CALL);
        }
        // A caller from another network is served under the group's subscription.
        Party served =
                call.isGroupCall() && context.directory().kindOf(call.caller().identity()) == Directory.Kind.UNKNOWN
                        ? call.called()
                        : call.caller();
        return context.directory().subscribes(served.identity(), SsType.AS, Traffic.of(call.service()))
                ? Optional.empty()
                : Optional.of(Cause.NOT_SUBSCRIBED);
    }

    private void note(Call call, UnaryOperator<Invocation> change) {
        Invocation before = invocations.get(call.id()).map(Invocation::read).orElse(Invocation.NONE);
        invocations.put(call.id(), change.apply(before).write());
    }

    private static Coverage inhibited(Selector.Selected selected, Tsi caller, Inhibition inhibition) {
        Set<Tsi> important = inhibition.importantUsers() ? selected.importantUsers() : Set.of();
        if (important.isEmpty()) {
            return selected.coverage().exempting(inhibition.caller() ? Set.of(caller) : Set.of());
        }
        Set<Tsi> exempt = new HashSet<>(important);
        if (inhibition.caller()) {
            exempt.add(caller);
        }
        return selected.coverage().exempting(exempt);
    }

    /** One of this network's users who has no site is wired to the switch, or will be found to be out of reach. */
    private boolean isOutside(Coverage coverage, Tsi user) {
        return !coverage.exempt().contains(user)
                && sites.siteOf(user)
                        .map(site -> !coverage.includes(site.id()))
                        .orElseGet(() -> context.directory().isAbroad(user));
    }

    private Decision keepingOut(CallEvent event, DisconnectCause cause) {
        return event.subject()
                .map(Requester::identity)
                .filter(user -> isOutside(event.call().coverage(), user))
                .map(user -> Decision.GO_ON.reject(cause).notify(user, Notification.CALL_REJECTED_BY_AS))
                .orElse(Decision.GO_ON);
    }

    private static Decision limiting(Call call, Coverage coverage) {
        return Decision.GO_ON.change(call.toBuilder().coverage(coverage).build());
    }

    private Decision rejected(Tsi caller, Cause cause) {
        return explained(
                Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC).notify(caller, Notification.CALL_REJECTED_BY_AS),
                caller,
                cause);
    }

    private Decision explained(Decision decision, Tsi caller, Cause cause) {
        return settings.get().provisionalPdus()
                ? decision.tell(caller, new InvocationFailure(cause).encode())
                : decision;
    }
}
