package tetra.ss.barring;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.barring.BarringResult.Delivery;
import tetra.ss.api.barring.CallBarring.Service;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.barring.pdu.BarringLayouts;
import tetra.ss.barring.pdu.BarringLayouts.Edit;
import tetra.ss.barring.pdu.BarringLayouts.Lists;
import tetra.ss.barring.pdu.BarringLayouts.Outcome;
import tetra.ss.barring.pdu.BarringLayouts.Setting;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/** Tells radios their barring, and follows their answers. It always sends the whole, so a repeat does no harm. */
final class Deliveries {
    /** @param awaited how many ACKs are still to come */
    private record Progress(Delivery state, int awaited) {}

    private static final Format<Progress> FORMAT = Format.of(
            1,
            Element.of(
                    "delivery",
                    f -> new Progress(
                            f.type1(Elements.codes("state", 8, Delivery.values()), Progress::state),
                            f.type1(Elements.uint("awaited", 8), Progress::awaited))));

    private final ServiceContext context;
    private final BarringLayouts pdus;
    private final RuleTable rules;
    private final StoredTable<Progress> table;

    Deliveries(Kit kit, BarringLayouts pdus, RuleTable rules) {
        context = kit.context();
        this.pdus = pdus;
        this.rules = rules;
        table = kit.perParty("deliveries", FORMAT)
                .shown(progress -> progress.state().name().toLowerCase(Locale.ROOT));
        kit.accept(pdus.defineUserAck, Action.TERMINATION)
                .serving(this::answered)
                .refusing((sender, pdu, reason) -> List.of());
    }

    Delivery of(Tsi party) {
        return table.get(party).map(Progress::state).orElse(Delivery.NOT_ASKED);
    }

    /** Returns the changes that go with new rules. A group's radios are not asked to answer, since all would at once. */
    List<Change> begin(Tsi party, Map<Service, Rule> now, Delivery wanted) {
        if (wanted == Delivery.NOT_ASKED) {
            return table.get(party).isEmpty() ? List.of() : List.of(table.set(party, Optional.empty()));
        }
        boolean answers = wanted == Delivery.PENDING && context.directory().kindOf(party) == Directory.Kind.USER;
        Progress progress = answers
                ? new Progress(Delivery.PENDING, pdusFor(party, now, true).size())
                : new Progress(Delivery.UNKNOWN, 0);
        return List.of(table.set(party, Optional.of(progress)));
    }

    void send(Tsi party) {
        pdusFor(party, rules.of(party), of(party) == Delivery.PENDING).forEach(pdu -> context.send(party, pdu));
    }

    void registered(Tsi user) {
        if (of(user) == Delivery.PENDING) {
            context.commit(begin(user, rules.of(user), Delivery.PENDING)).thenRun(() -> send(user));
        }
    }

    private CompletionStage<List<SsPdu>> answered(Requester sender, Outcome outcome) {
        Progress before = table.get(sender.identity())
                .filter(progress -> progress.state() == Delivery.PENDING)
                .orElse(null);
        if (before == null) {
            return completedFuture(List.of());
        }
        Progress after = outcome != Outcome.ACCEPTED
                ? new Progress(Delivery.UNKNOWN, 0)
                : new Progress(before.awaited() > 1 ? Delivery.PENDING : Delivery.ACKNOWLEDGED, before.awaited() - 1);
        return context.commit(List.of(table.set(sender.identity(), Optional.of(after))))
                .thenApply(done -> List.of());
    }

    private List<SsPdu> pdusFor(Tsi party, Map<Service, Rule> stored, boolean acknowledge) {
        Map<Service, Rule> all = new EnumMap<>(Service.class);
        Stream.of(Service.values()).forEach(service -> all.put(service, stored.getOrDefault(service, Rule.NONE)));
        RuleLists lists = new RuleLists(party.mni());
        List<SsPdu> sent = new ArrayList<>();
        Rules.grouped(all).forEach((rule, services) -> {
            settings(lists.identitiesOf(rule), services, acknowledge)
                    .map(pdus.defineUser::encode)
                    .forEach(sent::add);
            settings(lists.numbersOf(rule), services, acknowledge)
                    .map(pdus.defineUserExternal::encode)
                    .forEach(sent::add);
        });
        return sent;
    }

    private static <T> Stream<Setting<T>> settings(List<Lists<T>> parts, Set<Service> services, boolean acknowledge) {
        List<BarringLayouts.Scope> scopes = RuleLists.scopesOf(services);
        return parts.isEmpty()
                ? Stream.of(new Setting<>(acknowledge, Edit.REMOVE, scopes, Optional.empty()))
                : IntStream.range(0, parts.size())
                        .mapToObj(at -> new Setting<>(
                                acknowledge, at == 0 ? Edit.REPLACE : Edit.ADD, scopes, Optional.of(parts.get(at))));
    }
}
