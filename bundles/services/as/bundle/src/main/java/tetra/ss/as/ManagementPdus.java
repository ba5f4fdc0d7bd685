package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.as.pdu.AsLayouts.DEFINE;
import static tetra.ss.as.pdu.AsLayouts.DEFINE_ACK;
import static tetra.ss.as.pdu.AsLayouts.INTERROGATE;
import static tetra.ss.as.pdu.AsLayouts.INTERROGATE_ACK;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.as.pdu.AirArea;
import tetra.ss.as.pdu.AsLayouts;
import tetra.ss.as.pdu.AsLayouts.Define;
import tetra.ss.as.pdu.AsLayouts.DefineAck;
import tetra.ss.as.pdu.AsLayouts.Interrogate;
import tetra.ss.as.pdu.AsLayouts.InterrogateAck;
import tetra.ss.as.store.Assignments;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Keys;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Ack;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;

/** Serves DEFINE and INTERROGATE. */
final class ManagementPdus {
    /** Leaves room in one D-FACILITY for an address, a list or range, and its mask. */
    private static final int MAX_AREA_BITS = 1_500;

    private static final int BITS_OF_LENGTH = 9;
    private static final Repeated<Integer> NO_NUMBERS = Repeated.list(List.of());

    /** One number of an answer, and its place among those that the answer is about. */
    private record Found(int index, int number, Optional<AirArea> area) {}

    private final ServiceContext context;
    private final Management management;
    private final Definitions definitions;
    private final Assignments assignments;
    private final Supplier<Settings> settings;

    ManagementPdus(
            ServiceContext context,
            Management management,
            Definitions definitions,
            Assignments assignments,
            Supplier<Settings> settings) {
        this.context = context;
        this.management = management;
        this.definitions = definitions;
        this.assignments = assignments;
        this.settings = settings;
    }

    void declareOn(Kit kit) {
        kit.accept(DEFINE, Action.DEFINITION).serving(this::define).refusing(this::refuseDefine);
        kit.accept(INTERROGATE, Action.INTERROGATION).serving(this::interrogate).refusing(this::refuseInterrogate);
    }

    /** Converts an area that a PDU has, refusing an impossible one. */
    static Optional<Area> areaOf(AirArea given, Settings settings) {
        try {
            return given.toArea(settings.lineMetres());
        } catch (IllegalArgumentException e) {
            throw new RefusedException(Refusal.INVALID, String.valueOf(e.getMessage()));
        }
    }

    /** An area that is "defined by the SwMI" stays as it is, and is only assigned. */
    private CompletionStage<List<SsPdu>> define(Requester sender, Define pdu) {
        Ack<Address, Result, Optional<FailureCause>, DefineAck> ack = new Ack<>(
                DEFINE_ACK,
                AsResults::causeOf,
                part -> new DefineAck(part.listed(), part.mask(), pdu.numbers(), Optional.empty(), part.verdict()));
        Set<Integer> numbers = Set.copyOf(AsLayouts.expand(pdu.numbers()));
        if (pdu.area().isEmpty() && !settings.get().provisionalPdus()) {
            throw new RefusedException(Refusal.INVALID, "deleting by an area of length 0 is provisional");
        }
        if (pdu.area().equals(Optional.of(AirArea.DEFINED_BY_SWMI))) {
            return management.assign.serve(
                    sender, pdu.parties(), new Management.Assigning(numbers, pdu.assignment()), ack);
        }
        Optional<Definition> definition =
                pdu.area().flatMap(given -> areaOf(given, settings.get())).map(Definition::of);
        SortedMap<Integer, Optional<Definition>> areas = new TreeMap<>();
        numbers.forEach(number -> areas.put(number, definition));
        return management.define.serve(
                sender, pdu.parties(), new Management.Defining(areas, pdu.assignment(), true), ack);
    }

    private List<SsPdu> refuseDefine(Requester sender, SsPdu pdu, Refusal reason) {
        Repeated<Integer> numbers = salvage(DEFINE.body(pdu), in -> {
                    Parties.read(in);
                    return AsLayouts.NUMBERS.read(in);
                })
                .orElse(NO_NUMBERS);
        Repeated<Address> parties = context.echo(sender, Parties.salvage(DEFINE.body(pdu), in -> {}));
        return List.of(DEFINE_ACK.encode(
                new DefineAck(parties, Optional.empty(), numbers, Optional.empty(), Optional.of(reason.cause()))));
    }

    private CompletionStage<List<SsPdu>> interrogate(Requester sender, Interrogate pdu) {
        List<Integer> asked = AsLayouts.expand(pdu.numbers());
        if (pdu.numbers().isRange() && asked.isEmpty()) {
            throw new RefusedException(Refusal.INVALID, "the range of numbers runs backwards");
        }
        Address named = echo(sender, Optional.of(pdu.party()));
        Optional<Tsi> party = context.select(sender, Repeated.list(List.of(pdu.party()))).identities().stream()
                .findFirst();
        Optional<FailureCause> failure = party.isEmpty()
                ? Optional.of(FailureCause.UNKNOWN_IDENTITY)
                : management.reading.check(sender, party.get(), Empty.VALUE).flatMap(AsResults::causeOf);
        if (failure.isPresent()) {
            return completedFuture(List.of(failed(named, pdu.numbers(), Optional.empty(), failure.get())));
        }
        List<Integer> numbers = asked.isEmpty() ? definitions.numbersOf(party.get()) : asked;
        return Slices.supply(
                context,
                numbers.size() <= Repeated.MAX_LIST,
                () -> answers(named, party.get(), pdu.numbers(), numbers));
    }

    /** Each ACK repeats the request's numbers with a mask (EN 300 392-9, 8.3.2) or, if it asked for all, lists its own. */
    private List<SsPdu> answers(Address named, Tsi party, Repeated<Integer> asked, List<Integer> numbers) {
        Map<Assignment, List<Found>> defined = new EnumMap<>(Assignment.class);
        List<Found> undefined = new ArrayList<>();
        for (int at = 0; at < numbers.size(); at++) {
            long key = Keys.of(party, numbers.get(at));
            Found found = new Found(at, numbers.get(at), areaFor(key));
            (found.area().isEmpty()
                            ? undefined
                            : defined.computeIfAbsent(assignmentOf(key), unused -> new ArrayList<>()))
                    .add(found);
        }
        boolean all = asked.elements().isEmpty();
        List<SsPdu> answers = new ArrayList<>();
        defined.forEach((assignment, found) -> pages(found)
                .forEach(page -> answers.add(INTERROGATE_ACK.encode(new InterrogateAck(
                        named,
                        all ? Repeated.list(page.stream().map(Found::number).toList()) : asked,
                        all ? Optional.empty() : maskOf(page, numbers.size()),
                        page.stream().map(Found::area).toList(),
                        assignment,
                        Optional.empty())))));
        if (!all && !undefined.isEmpty()) {
            answers.add(failed(named, asked, maskOf(undefined, numbers.size()), FailureCause.ANY_REASON));
        }
        return answers.isEmpty()
                ? List.of(INTERROGATE_ACK.encode(new InterrogateAck(
                        named, NO_NUMBERS, Optional.empty(), List.of(), Assignment.NONE, Optional.empty())))
                : answers;
    }

    private List<SsPdu> refuseInterrogate(Requester sender, SsPdu pdu, Refusal reason) {
        PduReader body = INTERROGATE.body(pdu);
        Optional<Address> party = salvage(body, in -> Address.read(in, Parties.PARTY));
        Repeated<Integer> numbers =
                party.flatMap(read -> salvage(body, AsLayouts.NUMBERS::read)).orElse(NO_NUMBERS);
        return List.of(failed(echo(sender, party), numbers, Optional.empty(), reason.cause()));
    }

    private Optional<AirArea> areaFor(long key) {
        int lineMetres = settings.get().lineMetres();
        return Keys.numberOf(key) == AreaSelection.WHOLE_NETWORK
                ? Optional.of(AirArea.of(Area.Implicit.HOME_NETWORK, lineMetres))
                : definitions.forAir(key, lineMetres);
    }

    private Assignment assignmentOf(long key) {
        return assignments
                .find(key)
                .map(order -> order.acknowledged() ? Assignment.ACKNOWLEDGED : Assignment.UNACKNOWLEDGED)
                .orElse(Assignment.NONE);
    }

    /** The ACK must name someone, so SSI 0 stands for an address that is cut, or a short number of nobody. */
    private Address echo(Requester sender, Optional<Address> party) {
        return context.echo(sender, Repeated.list(party.stream().toList())).elements().stream()
                .findFirst()
                .orElseGet(() -> new Ssi(0));
    }

    private static SsPdu failed(Address party, Repeated<Integer> numbers, Optional<Mask> mask, FailureCause cause) {
        return INTERROGATE_ACK.encode(
                new InterrogateAck(party, numbers, mask, List.of(), Assignment.NONE, Optional.of(cause)));
    }

    private static List<List<Found>> pages(List<Found> found) {
        List<List<Found>> pages = new ArrayList<>();
        int used = 0;
        for (Found each : found) {
            int bits = BITS_OF_LENGTH + each.area().orElseThrow().bits();
            if (pages.isEmpty()
                    || pages.get(pages.size() - 1).size() == Repeated.MAX_LIST
                    || used + bits > MAX_AREA_BITS) {
                pages.add(new ArrayList<>());
                used = 0;
            }
            pages.get(pages.size() - 1).add(each);
            used += bits;
        }
        return pages;
    }

    private static Optional<Mask> maskOf(List<Found> some, int of) {
        return some.size() == of
                ? Optional.empty()
                : Optional.of(Mask.of(of, some.stream().map(Found::index).toList()));
    }

    private static <T> Optional<T> salvage(PduReader in, Function<PduReader, T> field) {
        try {
            return Optional.of(field.apply(in));
        } catch (DecodeException cut) {
            return Optional.empty();
        }
    }
}
