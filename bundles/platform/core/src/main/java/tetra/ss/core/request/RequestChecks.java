package tetra.ss.core.request;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.listening.Access;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.monitor.RequestMeter;
import tetra.ss.core.registry.AbsentServiceRules;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Faults;

/** What every SS PDU passes before its service sees it, whichever way it came. Each method ends its task. */
public final class RequestChecks {
    private final ServiceRegistry registry;
    private final GrantManager grants;
    private final AuditWriter audit;
    private final Counters counters;

    public RequestChecks(ServiceRegistry registry, GrantManager grants, AuditWriter audit, Counters counters) {
        this.audit = audit;
        this.registry = registry;
        this.grants = grants;
        this.counters = counters;
    }

    /** Tells a generic reject, which is never answered, from an installed vendor's PDU of the same form. */
    public boolean isReject(SsPdu pdu) {
        return pdu.isReject()
                && (pdu.manufacturer().isEmpty() || registry.claimant(pdu).isEmpty());
    }

    /** Admits a PDU to its service, or gives the answer of 8.2 or the service's own refusal. */
    public void check(
            Requester sender, SsPdu pdu, BiConsumer<ServiceSlot, Action> admitted, Consumer<List<SsPdu>> refused) {
        check(sender, sender.identity(), pdu, admitted, refused);
    }

    /** Likewise for one that came with a call event. */
    public void check(
            CallEvent event, SsPdu pdu, BiConsumer<ServiceSlot, Action> admitted, Consumer<List<SsPdu>> refused) {
        check(event.subject().orElseThrow(), aboutWhom(event), pdu, admitted, refused);
    }

    private void check(
            Requester sender,
            Tsi about,
            SsPdu pdu,
            BiConsumer<ServiceSlot, Action> admitted,
            Consumer<List<SsPdu>> refused) {
        ServiceSlot slot = registry.claimant(pdu).filter(ServiceSlot::isUsable).orElse(null);
        if (slot == null) {
            refused.accept(notSupported(pdu));
            return;
        }
        slot.call(
                service -> service.actionOf(pdu),
                action -> {
                    if (!registry.isLicensed(slot) && !action.equals(Optional.of(Action.TERMINATION))) {
                        record(slot, sender, about, "not licensed");
                        refused.accept(notSupported(pdu));
                    } else if (action.isEmpty()) {
                        record(slot, sender, about, "action not supported");
                        refused.accept(actionNotSupported(pdu));
                    } else if (lacksAuthentication(sender, pdu.type(), action.get())) {
                        refuse(slot, sender, pdu, Refusal.NOT_AUTHORIZED, refused);
                    } else {
                        admitted.accept(slot, action.get());
                    }
                },
                fault -> refuse(slot, sender, pdu, Faults.asRefusal(fault).reason(), refused));
    }

    /** Tells whether a PDU is for a service that is away. */
    boolean mustWait(SsPdu pdu) {
        return registry.awaits(pdu);
    }

    /** Applies the same checks to a Java call. */
    public Optional<RefusedException> check(ServiceSlot slot, Requester user, Action action) {
        if (action != Action.TERMINATION && !registry.isLicensed(slot)) {
            record(slot, user, user.identity(), "not licensed");
            return Optional.of(new RefusedException(Refusal.NOT_LICENSED, slot.name() + " is not licensed"));
        }
        boolean lacking = slot.descriptor()
                .map(known -> lacksAuthentication(user, known.type(), action))
                .orElseGet(() -> !grants.isAuthenticated(user));
        if (!lacking) {
            return Optional.empty();
        }
        record(slot, user, user.identity(), "not authenticated");
        return Optional.of(new RefusedException(Refusal.NOT_AUTHORIZED, "the user is not authenticated"));
    }

    /** Gets the service's own negative answer or, failing that, a generic one. */
    public void refuse(ServiceSlot slot, Requester sender, SsPdu pdu, Refusal reason, Consumer<List<SsPdu>> refused) {
        counters.count("refused." + reason.name().toLowerCase(Locale.ROOT));
        answer(slot, service -> service.refuse(sender, pdu, reason), pdu, reason, refused);
    }

    /** Likewise for an invocation that came with a call event. */
    public void refuse(ServiceSlot slot, CallEvent event, SsPdu pdu, Refusal reason, Consumer<List<SsPdu>> refused) {
        counters.count("refused." + reason.name().toLowerCase(Locale.ROOT));
        answer(slot, service -> service.refuseInvocation(event, pdu, reason), pdu, reason, refused);
    }

    /** Refuses a PDU that passes its radio's rate limit. */
    void refuseExcess(ServiceSlot slot, Requester sender, SsPdu pdu, Consumer<List<SsPdu>> refused) {
        counters.count("refused.rate");
        answer(slot, service -> service.refuse(sender, pdu, Refusal.BUSY), pdu, Refusal.BUSY, refused);
    }

    /** Refuses such a PDU on its way to another network, unless its service here can tell that it ends something. */
    void checkExcess(Requester sender, SsPdu pdu, Runnable admitted, Consumer<List<SsPdu>> refused) {
        Runnable undeliverable = () -> {
            counters.count("refused.rate");
            refused.accept(isiProblem(pdu));
        };
        registry.claimant(pdu)
                .filter(ServiceSlot::isUsable)
                .ifPresentOrElse(
                        slot -> slot.call(
                                service -> service.actionOf(pdu),
                                action -> {
                                    if (action.equals(Optional.of(Action.TERMINATION))) {
                                        admitted.run();
                                    } else if (action.isPresent() && registry.isLicensed(slot)) {
                                        refuseExcess(slot, sender, pdu, refused);
                                    } else {
                                        record(slot, sender, sender.identity(), "rate limit");
                                        undeliverable.run();
                                    }
                                },
                                fault -> undeliverable.run()),
                        undeliverable);
    }

    private void answer(
            ServiceSlot slot,
            Function<SupplementaryService, List<SsPdu>> hook,
            SsPdu pdu,
            Refusal reason,
            Consumer<List<SsPdu>> refused) {
        if (!registry.isLicensed(slot)) {
            refused.accept(notSupported(pdu));
            return;
        }
        slot.call(
                service -> RequestMeter.refusing(reason, List.copyOf(hook.apply(service))),
                refused,
                fault -> refused.accept(slot.isUsable() ? actionNotSupported(pdu) : notSupported(pdu)));
    }

    public List<SsPdu> notSupported(SsPdu pdu) {
        counters.count("rejects.not-supported");
        return List.of(SsPdu.notSupported(pdu.type()));
    }

    public List<SsPdu> actionNotSupported(SsPdu pdu) {
        counters.count("rejects.action-not-supported");
        return List.of(SsPdu.actionNotSupported(pdu.type(), pdu.pduType()));
    }

    /** The PDU cannot be delivered to the other network (11.2.2). */
    public List<SsPdu> isiProblem(SsPdu pdu) {
        counters.count("rejects.isi-problem");
        return List.of(SsPdu.isiProblem(pdu.type()));
    }

    /** An attempt to listen belongs in the trail even where its service never sees it. */
    public void record(CallEvent event, SsPdu pdu, String why) {
        AbsentServiceRules.listeningServiceOf(registry, pdu)
                .ifPresent(service -> note(service, event.subject().orElseThrow(), aboutWhom(event), why));
    }

    private void record(ServiceSlot slot, Requester user, Tsi about, String why) {
        if (slot.has(Descriptor.Trait.CONFIDENTIAL)) {
            note(slot.name(), user, about, why);
        }
    }

    private void note(String service, Requester user, Tsi about, String why) {
        audit.note(Access.own(user, new Permission(service + ".request"), about).event(AuditEvent.Kind.REFUSED, why));
    }

    /** Core cannot read a PDU's target, but one that comes with a set-up concerns the called party. */
    private static Tsi aboutWhom(CallEvent event) {
        return event.kind() == CallEvent.Kind.SET_UP
                ? event.call().called().identity()
                : event.subject().orElseThrow().identity();
    }

    private boolean lacksAuthentication(Requester user, SsType type, Action action) {
        return AuthenticationRules.require(type, action) && !grants.isAuthenticated(user);
    }
}
