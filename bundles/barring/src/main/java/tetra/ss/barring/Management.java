package tetra.ss.barring;

import static java.util.function.Predicate.not;

import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.barring.BarringResult;
import tetra.ss.api.barring.BarringResult.Barring;
import tetra.ss.api.barring.BarringResult.Delivery;
import tetra.ss.api.barring.BarringResult.Failure;
import tetra.ss.api.barring.CallBarring.Definition;
import tetra.ss.api.barring.CallBarring.Service;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.Results;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Empty;

/** Definition and interrogation (4.2.2.1), by Java call, command, route and CSV file. */
final class Management implements Results<BarringResult> {
    /** A definition as any way in gives it: what becomes of each service's rule, and whether the radio is told. */
    record Request(BiFunction<Service, Rule, Rule> change, Delivery delivery) {
        static Request of(Set<Service> services, UnaryOperator<Rule> change, Delivery delivery) {
            return new Request((service, old) -> services.contains(service) ? change.apply(old) : old, delivery);
        }

        static Request of(Definition asked) {
            return of(
                    asked.services(),
                    old -> asked.replace() ? asked.rule() : Rules.sum(old, asked.rule()),
                    asked.deliver() ? Delivery.PENDING : Delivery.NOT_ASKED);
        }
    }

    /** What a client sends to remove a barring. No services means all three. */
    public record Removal(Set<Service> services, boolean deliver) {}

    private static final String OPTIONS = "[speech] [data] [short-data] [deliver]";
    private static final Set<String> OPTION_WORDS = Set.of("speech", "data", "short-data", "deliver", "replace");

    final Operation<Request, BarringResult> define;
    final Operation<Empty, BarringResult> interrogate;
    final PartyRules<Empty, BarringResult> reading;

    private final RuleTable rules;
    private final Deliveries deliveries;
    private final RuleText text;
    private final PartyRules<Request, BarringResult> writing;

    Management(Kit kit, String name, RuleTable rules, Deliveries deliveries, RuleText text) {
        this.rules = rules;
        this.deliveries = deliveries;
        this.text = text;
        Permission manage = new Permission(name + ".manage");
        reading = new PartyRules<Empty, BarringResult>(kit.context(), this, manage, this::barringOf).orOwn(Tsi::equals);
        writing = new PartyRules<Request, BarringResult>(kit.context(), this, manage, this::barringOf)
                .checking(this::flawOf)
                .changing(this::changes);
        define = kit.operation(Action.DEFINITION, this, this::define)
                .command(
                        "define IDS " + RuleText.USAGE + " [replace] " + OPTIONS,
                        "adds to what is barred",
                        this::definition)
                .command(
                        "remove IDS " + OPTIONS,
                        "",
                        words -> requestOf(Rule.NONE, true, words.options("speech", "data", "short-data", "deliver")))
                .route(
                        "PUT barrings/{ids}",
                        "Adds to a barring, or replaces it",
                        Definition.class,
                        Request::of,
                        BarringResult.class)
                .route(
                        "DELETE barrings/{ids}",
                        "Removes a barring",
                        Removal.class,
                        asked -> Request.of(new Definition(asked.services(), Rule.NONE, true, asked.deliver())),
                        BarringResult.class);
        interrogate = kit.operation(Action.INTERROGATION, this, reading)
                .command("interrogate IDS", "", words -> Empty.VALUE)
                .route("GET barrings/{ids}", "Reads what is barred", Empty.class, BarringResult.class);
        PartyRules<Map<Service, Rule>, BarringResult> importing = new PartyRules<Map<Service, Rule>, BarringResult>(
                        kit.context(), this, manage, this::barringOf)
                .checking((party, row) -> flawOf(party, RuleRows.requestOf(row)));
        kit.csv(new RuleRows(name, rules, text, this), Action.DEFINITION, importing, reading);
    }

    /** The body of a definition, on core's thread. */
    CompletionStage<List<BarringResult>> define(Requester user, List<Tsi> parties, Request request) {
        return writing.run(user, parties, request).thenApply(results -> {
            for (int at = 0; at < parties.size() && request.delivery() != Delivery.NOT_ASKED; at++) {
                if (!isFailure(results.get(at))) {
                    deliveries.send(parties.get(at));
                }
            }
            return results;
        });
    }

    List<Change> changes(Tsi party, Request request) {
        Map<Service, Rule> after = rulesAfter(party, request);
        boolean unchanged = after.equals(rules.of(party));
        if (unchanged && request.delivery() == Delivery.NOT_ASKED) {
            return List.of();
        }
        return Stream.concat(
                        rules.set(party, after).stream(), deliveries.begin(party, after, request.delivery()).stream())
                .toList();
    }

    @Override
    public BarringResult failure(FailureCause cause) {
        return switch (cause) {
            case NOT_AUTHORIZED -> Failure.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Failure.UNKNOWN_IDENTITY;
            case INVALID_PDU, RANGE_NOT_SUPPORTED -> Failure.INVALID;
            default -> Failure.ANY_REASON;
        };
    }

    @Override
    public boolean isFailure(BarringResult result) {
        return result instanceof Failure;
    }

    @Override
    public String describe(Shell shell, BarringResult result) {
        if (result instanceof Barring barring) {
            return text.write(barring.rules())
                    + (barring.delivery() == Delivery.NOT_ASKED ? "" : "; delivery " + shell.words(barring.delivery()));
        }
        return explain((Failure) result);
    }

    static String explain(Failure failure) {
        return switch (failure) {
            case NOTHING_BARRED -> "exceptions need something barred; to allow only those, write barred all";
            case TOO_MANY_ENTRIES -> "a rule has at most " + Rule.MAX_ENTRIES + " entries; a range counts as one";
            default -> failure.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        };
    }

    private BarringResult barringOf(Tsi party) {
        return new Barring(rules.of(party), deliveries.of(party));
    }

    private Optional<BarringResult> flawOf(Tsi party, Request request) {
        return rulesAfter(party, request).values().stream()
                .flatMap(rule -> Rules.flawOf(rule).stream())
                .findFirst();
    }

    private Map<Service, Rule> rulesAfter(Tsi party, Request request) {
        Map<Service, Rule> before = rules.of(party);
        Map<Service, Rule> after = new EnumMap<>(Service.class);
        for (Service service : Service.values()) {
            after.put(service, request.change().apply(service, before.getOrDefault(service, Rule.NONE)));
        }
        after.values().removeIf(Rule.NONE::equals);
        return after;
    }

    private Request definition(Words words) {
        List<String> given = words.rest();
        Rule rule = text.read(given.stream().filter(not(OPTION_WORDS::contains)).toList());
        if (rule.equals(Rule.NONE)) {
            throw words.wrongUsage();
        }
        return requestOf(rule, given.contains("replace"), given);
    }

    private static Request requestOf(Rule rule, boolean replace, Collection<String> options) {
        Set<Service> services = Stream.of(Service.values())
                .filter(service -> options.contains(RuleText.word(service)))
                .collect(Collectors.toSet());
        return Request.of(new Definition(services, rule, replace, options.contains("deliver")));
    }
}
