package tetra.ss.core.registry;

import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.RejectedParties;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Counters;

/** Applies the {@link RejectionRule} of a service that cannot decide, and counts what it rejects. Thread-safe. */
public final class Rejections {
    private final ServiceRegistry registry;
    private final Directory directory;
    private final Store store;
    private final Counters counters;

    public Rejections(ServiceRegistry registry, Directory directory, Store store, Counters counters) {
        this.registry = registry;
        this.directory = directory;
        this.store = store;
        this.counters = counters;
    }

    /** Tells whether an event is rejected for a service that has missed a place in table 1, or its turn after them. */
    public boolean rejects(ServiceSlot slot, @Nullable Place place, CallEvent event) {
        RejectionRule rule = slot.rejectedWhileFaulty().orElse(null);
        return counted(rule != null && covers(rule, place, event));
    }

    /** Likewise for a short message. */
    public boolean rejects(ServiceSlot slot, Place place, ShortMessage message) {
        RejectionRule rule = slot.rejectedWhileFaulty().orElse(null);
        return counted(rule != null && covers(rule, place, message));
    }

    /** Tells whether an event is rejected when no service is asked. */
    public boolean rejectsUnasked(CallEvent event) {
        return anyRule(rule -> covers(rule, null, event)
                || placesOf(rule, event.call().options())
                        .anyMatch(place -> place.event() == event.kind() && covers(rule, place, event)));
    }

    /** Likewise for a short message. Its outgoing places are in the sender's network, the others at the recipient's home. */
    public boolean rejectsUnasked(ShortMessage message) {
        boolean outgoing = message.diversions().isEmpty()
                && !directory.isAbroad(message.sender().identity());
        boolean incoming = message.recipient().identity().mni().equals(directory.network());
        return anyRule(rule -> placesOf(rule, message.options())
                .anyMatch(place -> (isOutgoing(place) ? outgoing : incoming) && covers(rule, place, message)));
    }

    private boolean anyRule(Predicate<RejectionRule> covers) {
        for (ServiceSlot slot : registry.slots()) {
            RejectionRule rule = slot.rejectedWhileFaulty().orElse(null);
            if (rule != null && covers.test(rule) && registry.isLicensed(slot)) {
                return counted(true);
            }
        }
        return false;
    }

    private boolean covers(RejectionRule rule, @Nullable Place place, CallEvent event) {
        Call call = event.call();
        if (call.isEmergency()) {
            return false;
        }
        if (place == null) {
            return event.kind() == CallEvent.Kind.OFFER
                    && rule.coversForwarding()
                    && Diversion.forwardingsOf(call).stream().anyMatch(step -> covers(rule, step.from(), step.to()));
        }
        return isOutgoing(place)
                ? covers(rule, call.caller(), call.called())
                : covers(rule, call.called(), call.caller());
    }

    private boolean covers(RejectionRule rule, Place place, ShortMessage message) {
        if (message.emergency() || !rule.messages()) {
            return false;
        }
        return isOutgoing(place)
                ? covers(rule, message.lastSender(), message.recipient())
                : covers(rule, message.recipient(), message.sender());
    }

    private boolean covers(RejectionRule rule, Party served, Party other) {
        RejectedParties parties = rule.parties();
        if (other.externalNumber().filter(parties.exemptNumbers()::contains).isPresent()) {
            return false;
        }
        Tsi party = served.identity();
        return lists(tableOf(rule, parties.table()), party)
                || parties.groupTable()
                        .map(name -> tableOf(rule, name))
                        .filter(groups -> lists(groups, party) || listsGroupOf(groups, party))
                        .isPresent();
    }

    private boolean listsGroupOf(Table groups, Tsi user) {
        return directory
                .groupsOf(user)
                .map(own -> own.stream().anyMatch(group -> lists(groups, group)))
                .orElseGet(() -> groups.keys().anyMatch(group -> directory.isMember(user, Tsi.unpack(group))));
    }

    private Table tableOf(RejectionRule rule, String name) {
        return store.table(rule.service() + "." + name);
    }

    private boolean counted(boolean rejected) {
        if (rejected) {
            counters.count("rejected.while-faulty");
        }
        return rejected;
    }

    private static Stream<Place> placesOf(RejectionRule rule, Set<CallOption> options) {
        return rule.places().stream().filter(place -> options.stream().noneMatch(option -> option.overrides(place)));
    }

    private static boolean lists(Table table, Tsi party) {
        return table.get(party.packed()).isPresent();
    }

    private static boolean isOutgoing(Place place) {
        return place.event() == CallEvent.Kind.SET_UP;
    }
}
