package tetra.ss.lab.call;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.radio.Radio;

/**
 * The sites' traffic channels, and the calls that are queued for them. A call takes one on each site where it has a
 * radio. An attached listener takes none, since others would notice. It belongs to the switch's thread.
 */
final class Channels {
    /** The highest priority first, and then the oldest. */
    private static final Comparator<LabCall> ORDER =
            Comparator.<LabCall>comparingInt(call -> -call.call.priority()).thenComparingLong(call -> call.call.id());

    private record Cell(Mni network, int site) {
        static Cell of(Radio radio) {
            return new Cell(radio.serving(), radio.site());
        }
    }

    private final Exchange exchange;
    private final Function<LabCall, List<Radio>> radiosFor;
    private final Map<Cell, Integer> limits = new HashMap<>();
    private final Set<LabCall> queued = new HashSet<>();

    /** @param radiosFor gives those whom a call would have, if it were offered now */
    Channels(Exchange exchange, Function<LabCall, List<Radio>> radiosFor) {
        this.exchange = exchange;
        this.radiosFor = radiosFor;
    }

    /** Calls that have a channel keep it. */
    void limit(Mni network, int site, OptionalInt count) {
        Cell cell = new Cell(network, site);
        count.ifPresentOrElse(most -> limits.put(cell, most), () -> limits.remove(cell));
    }

    /** Returns, for each site where a call that is being set up lacks a channel, the calls that have one. */
    List<List<LabCall>> lacking(LabCall call) {
        return limits.isEmpty()
                ? List.of()
                : lacking(call, exchange.runningCallFor(call).orElse(call), radiosFor.apply(call));
    }

    /** Likewise for one more radio in a call that runs. */
    List<List<LabCall>> lacking(LabCall call, Radio entrant) {
        return limits.isEmpty() ? List.of() : lacking(call, call, List.of(entrant));
    }

    /** Returns the call that an emergency displaces: the newest of the lowest priority. */
    static Optional<LabCall> firstToGiveWay(List<LabCall> holders) {
        return holders.stream().filter(call -> !call.call.isEmergency()).max(ORDER);
    }

    void enqueue(LabCall call) {
        queued.add(call);
    }

    void dequeue(LabCall call) {
        queued.remove(call);
    }

    /** Returns the queued calls, the first to be served first. */
    List<LabCall> queue() {
        return queued.stream().sorted(ORDER).toList();
    }

    /** A queued call keeps what is free from those behind it, or one that needs several sites would never be served. */
    private List<List<LabCall>> lacking(LabCall call, LabCall joined, List<Radio> radios) {
        Set<Tsi> arriving = radios.stream().map(Radio::identity).collect(Collectors.toSet());
        List<Set<Cell>> ahead = queued.stream()
                .filter(other -> !call.call.isEmergency() && ORDER.compare(other, call) < 0)
                .map(other -> radiosFor.apply(other).stream().map(Cell::of).collect(Collectors.toSet()))
                .toList();
        List<List<LabCall>> lacking = new ArrayList<>();
        for (Cell cell : radios.stream().map(Cell::of).distinct().toList()) {
            Integer limit = limits.get(cell);
            if (limit == null || uses(joined, cell, user -> joined == call && arriving.contains(user))) {
                continue;
            }
            List<LabCall> holders = exchange.calls().stream()
                    .filter(other -> other != joined && keeps(other, cell, arriving))
                    .toList();
            if (holders.size()
                            + ahead.stream()
                                    .filter(cells -> cells.contains(cell))
                                    .count()
                    >= limit) {
                lacking.add(holders);
            }
        }
        return lacking;
    }

    /** Tells whether a call would still have its channel once these users have left it for another. */
    private boolean keeps(LabCall call, Cell cell, Set<Tsi> arriving) {
        Predicate<Tsi> leaves =
                user -> arriving.contains(user) && !call.holders.contains(user) && !exchange.isConsole(user);
        boolean ends = !call.call.isGroupCall() && (leaves.test(call.caller()) || leaves.test(call.called()));
        return !ends && uses(call, cell, leaves);
    }

    private boolean uses(LabCall call, Cell cell, Predicate<Tsi> ignored) {
        return call.hasChannels
                && call.participants.stream()
                        .anyMatch(user -> !ignored.test(user)
                                && Cell.of(exchange.air.radio(user)).equals(cell));
    }
}
