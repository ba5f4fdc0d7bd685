package tetra.ss.dgna;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import tetra.ss.api.call.Call;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dgna.api.Progress;
import tetra.ss.dgna.pdu.DgnaLayouts;
import tetra.ss.kit.Kit;

/**
 * Sends radios what they have not acknowledged, at a set pace. It belongs to core's thread. Its lists hold each radio
 * at most once, and are derived again from the deliveries after an upgrade or a restart.
 */
final class Outbox {
    private static final long PACE_TIMER = 1;
    private static final long RETRY_TIMER = 2;
    private static final int RADIOS_PER_TURN = 32;

    private record Attempt(int number, Instant over) {}

    private final ServiceContext context;
    private final Directory directory;
    private final Tables tables;
    private final Supplier<DgnaConfig> config;
    private final BooleanSupplier inCharge;
    /** The queued radios, each with the number of its coming attempt. */
    private final Map<Tsi, Integer> urgent = new LinkedHashMap<>();

    private final Map<Tsi, Integer> others = new LinkedHashMap<>();
    private final Map<Tsi, Attempt> awaited = new LinkedHashMap<>();
    private int sentThisSecond;
    private boolean sending;

    Outbox(Kit kit, Tables tables, Supplier<DgnaConfig> config, BooleanSupplier inCharge) {
        context = kit.context();
        directory = context.directory();
        this.tables = tables;
        this.config = config;
        this.inCharge = inCharge;
        kit.onTimer(key -> {
            if (key == PACE_TIMER) {
                sentThisSecond = Math.max(0, sentThisSecond - config.get().pdusPerSecond());
                if (sentThisSecond > 0) {
                    context.startTimer(PACE_TIMER, Duration.ofSeconds(1));
                }
                wake();
            } else if (key == RETRY_TIMER) {
                retry();
            }
        });
    }

    /** Returns the groups that are in an emergency call. */
    static Set<Tsi> inEmergency(ServiceContext context) {
        return context.emergencyCalls().stream()
                .filter(Call::isGroupCall)
                .map(call -> call.called().identity())
                .collect(Collectors.toSet());
    }

    /** Queues a radio, if it is in reach and something is due. An urgent one passes those of a large assignment. */
    void offer(Tsi radio, boolean isUrgent) {
        if (!due(radio).isEmpty() && !urgent.containsKey(radio)) {
            awaited.remove(radio);
            others.remove(radio);
            (isUrgent ? urgent : others).put(radio, 1);
            wake();
        }
    }

    boolean isQueued(Tsi radio) {
        return urgent.containsKey(radio) || others.containsKey(radio);
    }

    private List<Delivery> due(Tsi radio) {
        List<Delivery> due =
                tables.deliveriesOf(radio).stream().filter(Delivery::isDue).toList();
        return due.isEmpty() || directory.isReachable(radio) || directory.isAbroad(radio) ? due : List.of();
    }

    private boolean maySend() {
        return !(urgent.isEmpty() && others.isEmpty())
                && sentThisSecond < config.get().pdusPerSecond();
    }

    private void wake() {
        if (!sending && maySend()) {
            sending = true;
            context.nextTurn().thenRun(() -> {
                sending = false;
                if (inCharge.getAsBoolean()) {
                    sendSome();
                    wake();
                }
            });
        }
    }

    private void sendSome() {
        Set<Tsi> emergencies = null;
        for (int left = RADIOS_PER_TURN; left > 0 && maySend(); left--) {
            Map<Tsi, Integer> queue = urgent.isEmpty() ? others : urgent;
            Tsi radio = queue.keySet().iterator().next();
            int attempt = requireNonNull(queue.remove(radio));
            boolean heldBack = false;
            for (Delivery delivery : due(radio)) {
                boolean waits;
                if (delivery.progress() == Progress.DEASSIGNING) {
                    // DEASSIGN would take the radio out of the group's emergency call.
                    emergencies = emergencies == null ? inEmergency(context) : emergencies;
                    waits = emergencies.contains(delivery.group());
                } else {
                    waits = !context.entitlements().allows(Dgna.NAME);
                }
                heldBack |= waits;
                if (!waits) {
                    send(radio, delivery);
                }
            }
            await(radio, heldBack ? attempt : attempt + 1);
        }
    }

    /** One group in a PDU and one PDU in a D-FACILITY, which is what radios are reported to accept. */
    private void send(Tsi radio, Delivery delivery) {
        Address group = directory.addressFor(radio, delivery.group());
        context.deliver(
                radio,
                delivery.progress() == Progress.DEASSIGNING
                        ? DgnaLayouts.DEASSIGN.encode(new DgnaLayouts.Deassign(List.of(group), true))
                        : DgnaLayouts.assign(group, delivery.assigned().attachment(), delivery.name()));
        if (sentThisSecond++ == 0) {
            context.startTimer(PACE_TIMER, Duration.ofSeconds(1));
        }
    }

    private void await(Tsi radio, int nextAttempt) {
        if (nextAttempt <= config.get().attempts()) {
            Duration wait = Duration.ofSeconds(config.get().retrySeconds());
            if (awaited.isEmpty()) {
                context.startTimer(RETRY_TIMER, wait);
            }
            awaited.put(radio, new Attempt(nextAttempt, context.now().plus(wait)));
        }
    }

    private void retry() {
        Instant now = context.now();
        List<Tsi> over = awaited.entrySet().stream()
                .takeWhile(each -> !each.getValue().over().isAfter(now))
                .limit(Turns.ITEMS_PER_TURN)
                .map(Map.Entry::getKey)
                .toList();
        for (Tsi radio : over) {
            int attempt = requireNonNull(awaited.remove(radio)).number();
            if (due(radio).stream().anyMatch(each -> each.progress() != Progress.NOT_AUTHENTICATED)) {
                others.put(radio, attempt);
            }
        }
        if (over.size() == Turns.ITEMS_PER_TURN) {
            context.nextTurn().thenRun(this::retry);
        } else if (!awaited.isEmpty()) {
            context.startTimer(RETRY_TIMER, Duration.ofSeconds(1));
        }
        wake();
    }
}
