package tetra.ss.barring;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.barring.BarringResult;
import tetra.ss.api.barring.CallBarring;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.barring.pdu.BarringLayouts;
import tetra.ss.barring.pdu.BarringLayouts.Cause;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.kit.KitService;
import tetra.ss.kit.pdu.Empty;

/** One direction of barring: all but which calls it looks at. */
public abstract class BarringService extends KitService implements CallBarring {
    private final BarringLayouts pdus;
    private final boolean outgoing;
    private final RuleTable rules;
    private final Deliveries deliveries;
    private final Management management;
    private volatile BarringSettings settings;

    /** @param place its place in EN 300 392-9 table 1, which gives the direction */
    protected BarringService(
            ServiceRuntime runtime, String name, Place place, BarringLayouts pdus, BarringSettings settings) {
        super(
                runtime,
                Descriptor.of(name, pdus.type)
                        .checking(new Permission(name + ".manage"))
                        .with(Descriptor.Trait.ROUTES_SHORT_MESSAGES)
                        .using(Ability.SHORT_MESSAGES, "barring of short data"));
        this.pdus = pdus;
        this.settings = settings;
        outgoing = place.event() == CallEvent.Kind.SET_UP;
        RuleText text = new RuleText(context.directory().network());
        rules = new RuleTable(kit, text, outgoing);
        deliveries = new Deliveries(kit, pdus, rules);
        management = new Management(kit, name, rules, deliveries, text);
        new RadioRequests(kit, pdus, management);
        kit.provisionalPdus(() -> this.settings.provisionalPdus());
        kit.at(
                place,
                rules.whenBound(outgoing),
                event ->
                        decide(event.call(), event.call().caller(), event.call().called()));
    }

    @Override
    public final Descriptor descriptor() {
        return settings.rejectWhileFaulty()
                ? super.descriptor().rejectingWhileFaulty(rules.rejected(settings.exemptNumbers()))
                : super.descriptor();
    }

    @Override
    public final Optional<ShortMessage> routeAt(Place place, ShortMessage message) {
        // Nobody can forward a message to where they may not send one.
        Optional<Cause> cause =
                verdict(Service.SHORT_DATA, outgoing ? message.lastSender() : message.sender(), message.recipient());
        cause.flatMap(why -> kit.unasked(pdus.callBarred, why))
                .ifPresent(pdu -> context.send(message.sender().identity(), pdu));
        return cause.isEmpty() ? Optional.of(message) : Optional.empty();
    }

    @Override
    public final void mobility(MobilityEvent event) {
        if (event.kind() == MobilityEvent.Kind.REGISTERED || event.kind() == MobilityEvent.Kind.MIGRATED) {
            deliveries.registered(event.user());
        }
    }

    @Override
    public final CompletionStage<List<BarringResult>> define(Requester user, List<Tsi> parties, Definition definition) {
        return management.define.call(user, parties, Management.Request.of(definition));
    }

    @Override
    public final CompletionStage<List<BarringResult>> interrogate(Requester user, List<Tsi> parties) {
        return management.interrogate.call(user, parties, Empty.VALUE);
    }

    protected final void apply(BarringSettings changed) {
        settings = changed;
    }

    /** Rejects a call that is barred from one party to the other, and tells the caller why (4.2.2.2). */
    protected final Decision decide(Call call, Party from, Party to) {
        Service service = call.service().isSpeech() ? Service.SPEECH : Service.DATA;
        Optional<Cause> cause = call.isEmergency() ? Optional.empty() : verdict(service, from, to);
        if (cause.isEmpty()) {
            return Decision.GO_ON;
        }
        Tsi caller = call.caller().identity();
        Decision barred = Decision.GO_ON
                .reject(DisconnectCause.SS_SPECIFIC)
                .notify(caller, outgoing ? Notification.CALL_BARRED_BY_BOC : Notification.CALL_BARRED_BY_BIC);
        return kit.unasked(pdus.callBarred, cause.get())
                .map(pdu -> barred.tell(caller, pdu))
                .orElse(barred);
    }

    private Optional<Cause> verdict(Service service, Party from, Party to) {
        List<Map<Service, Rule>> binding = rules.binding((outgoing ? from : to).identity());
        Party other = outgoing ? to : from;
        if (binding.isEmpty()
                || other.externalNumber()
                        .filter(settings.exemptNumbers()::contains)
                        .isPresent()) {
            return Optional.empty();
        }
        for (Map<Service, Rule> each : binding) {
            Optional<Cause> cause = Rules.verdict(each.getOrDefault(service, Rule.NONE), other, context.directory());
            if (cause.isPresent()) {
                return cause;
            }
        }
        return Optional.empty();
    }
}
