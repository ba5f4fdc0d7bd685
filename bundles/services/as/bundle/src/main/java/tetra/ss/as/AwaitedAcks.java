package tetra.ss.as;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.as.store.Assignments.Order;
import tetra.ss.as.store.Formats;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.Format;

/**
 * Pairs ASSIGN ACKs with the ASSIGNs that asked for them. An ACK names nothing, so a radio's ACKs count only once it has
 * sent as many as it was asked for. If one is lost, all stay pending. Runs on core's thread.
 */
final class AwaitedAcks {
    private static final Duration WAIT = Duration.ofSeconds(30);
    private static final int MAX_PER_ADDRESS = 1_024;

    /** The row of {@link #answers} that holds the latest stamp. */
    private static final long LATEST = -1;

    /** @param stamp the time in microseconds, raised so that no two are equal */
    private record Sent(long stamp, Order order) {}

    /**
     * @param after the stamp up to which the radio has answered, or cannot have heard
     * @param first the stamp of the ASSIGN that the first result is taken to answer
     */
    private record Answers(long after, long first, List<Boolean> results) {}

    private static final Format<List<Sent>> SENT = Format.of(
            Formats.NUMBER,
            in -> Formats.rest(in, () -> new Sent(in.getLong(), new Order(in.getLong(), in.getLong(), true))),
            (out, all) -> {
                for (Sent each : all) {
                    out.writeLong(each.stamp());
                    out.writeLong(each.order().key());
                    out.writeLong(each.order().serial());
                }
            });

    private static final Format<Answers> ANSWERS = Format.of(
            Formats.NUMBER,
            in -> new Answers(in.getLong(), in.getLong(), Formats.rest(in, () -> in.get() == 1)),
            (out, answers) -> {
                out.writeLong(answers.after());
                out.writeLong(answers.first());
                for (boolean accepted : answers.results()) {
                    out.writeBoolean(accepted);
                }
            });

    private final ServiceContext context;
    private final LiveTable sent;
    private final LiveTable answers;

    AwaitedAcks(Kit kit) {
        context = kit.context();
        sent = context.live("assigns-sent");
        answers = context.live("assigns-answered");
        kit.onTimer(key -> {
            if (key >= TimerKeys.FIRST_ADDRESS) {
                sent.remove(key - TimerKeys.FIRST_ADDRESS);
                answers.remove(key - TimerKeys.FIRST_ADDRESS);
            }
        });
    }

    /** Notes an ASSIGN that is about to go to its party's address. Returns false if too many are unanswered. */
    boolean expect(Order order) {
        List<Sent> all = new ArrayList<>(sentTo(order.party()).toList());
        if (all.size() >= MAX_PER_ADDRESS) {
            return false;
        }
        long stamp = Math.max(latest() + 1, now());
        all.add(new Sent(stamp, order));
        keep(sent, order.party(), SENT.write(all));
        answers.put(LATEST, ANSWERS.write(new Answers(stamp, 0, List.of())));
        return true;
    }

    /** A radio that registers has not heard what was sent before. */
    void registered(Tsi radio) {
        if (latest() > oldest()) {
            keep(answers, radio, ANSWERS.write(new Answers(latest(), 0, List.of())));
        }
    }

    /** Returns the result of each ASSIGN that is now known to be answered. */
    Map<Order, Boolean> answered(Tsi radio, boolean accepted) {
        Answers before = answersOf(radio.packed());
        List<Sent> open = Stream.concat(Stream.of(radio), groupsOf(radio))
                .flatMap(this::sentTo)
                .filter(each -> each.stamp() > before.after())
                .sorted(Comparator.comparingLong(Sent::stamp))
                .toList();
        if (open.isEmpty()) {
            return Map.of();
        }
        long first = open.get(0).stamp();
        List<Boolean> results =
                Stream.concat(before.results().stream(), Stream.of(accepted)).toList();
        boolean inStep = before.results().isEmpty() || before.first() == first;
        if (inStep && results.size() < open.size()) {
            keep(answers, radio, ANSWERS.write(new Answers(before.after(), first, results)));
            return Map.of();
        }
        keep(answers, radio, ANSWERS.write(new Answers(latest(), 0, List.of())));
        Map<Order, Boolean> paired = new HashMap<>();
        for (int at = 0; inStep && at < open.size(); at++) {
            paired.put(open.get(at).order(), results.get(at));
        }
        return paired;
    }

    private Stream<Tsi> groupsOf(Tsi radio) {
        Directory directory = context.directory();
        return directory
                .groupsOf(radio)
                .map(Set::stream)
                .orElseGet(
                        () -> sent.keys().stream().map(Tsi::unpack).filter(group -> directory.isMember(radio, group)));
    }

    private Stream<Sent> sentTo(Tsi address) {
        long oldest = oldest();
        return sent.get(address.packed()).stream()
                .flatMap(value -> SENT.read("assigns-sent", value).stream())
                .filter(each -> each.stamp() > oldest);
    }

    private Answers answersOf(long key) {
        return answers.get(key)
                .map(value -> ANSWERS.read("assigns-answered", value))
                .orElseGet(() -> new Answers(0, 0, List.of()));
    }

    private void keep(LiveTable table, Tsi address, byte[] value) {
        context.startTimer(TimerKeys.FIRST_ADDRESS + address.packed(), WAIT);
        table.put(address.packed(), value);
    }

    private long latest() {
        return answersOf(LATEST).after();
    }

    private long oldest() {
        return now() - 1_000 * WAIT.toMillis();
    }

    private long now() {
        return 1_000 * context.now().toEpochMilli();
    }
}
