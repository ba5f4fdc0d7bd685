package tetra.ss.dgna;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dgna.api.Progress;
import tetra.ss.kit.Kit;

/**
 * Makes the switch and the radios follow the stored groups and assignments, however those were changed. Every step can
 * be repeated, so after an upgrade, a restart or a failure it only has to compare the tables again. It belongs to
 * core's thread.
 */
final class Reconciler {
    static final long COMPARE_TIMER = 0;

    private static final Duration AFTER_FAILURE = Duration.ofSeconds(5);
    private static final int MAX_AWAITED = 1_024;

    private final ServiceContext context;
    private final Directory directory;
    private final Tables tables;
    private final Outbox outbox;
    private final Turns turns;
    private final SwitchCommands host;
    private final Map<Tsi, Map<Tsi, Progress>> answers = new LinkedHashMap<>();
    private byte[] instance = {};
    private boolean comparing;
    private boolean compareAgain;
    private boolean retrying;
    private boolean storingAnswers;

    Reconciler(Kit kit, Tables tables, Supplier<DgnaConfig> config) {
        context = kit.context();
        directory = context.directory();
        this.tables = tables;
        outbox = new Outbox(kit, tables, config, this::isInCharge);
        turns = new Turns(context, this::retryLater);
        host = new SwitchCommands(context, tables, this::retryLater);
        kit.onStart(() -> {
            LiveTable latest = context.live("instance");
            long number =
                    latest.get(0).map(row -> ByteBuffer.wrap(row).getLong(1)).orElse(0L) + 1;
            instance = ByteBuffer.allocate(1 + Long.BYTES)
                    .put((byte) 1)
                    .putLong(number)
                    .array();
            latest.put(0, instance);
            compareAll();
        });
        kit.onTimer(key -> {
            if (key == COMPARE_TIMER) {
                retrying = false;
                compareAll();
            }
        });
    }

    /** Costs one look-up, however many groups and radios there are. */
    void registered(Tsi radio) {
        outbox.offer(radio, true);
    }

    /** Follows a change of these radios' assignments. The stage never fails, and does not wait for thousands. */
    CompletionStage<?> radiosChanged(List<Tsi> radios) {
        boolean urgent = radios.size() <= Turns.ITEMS_PER_TURN;
        CompletionStage<?> done =
                run(radios, slice -> follow(slice).thenRun(() -> slice.forEach(radio -> outbox.offer(radio, urgent))));
        return radios.size() <= MAX_AWAITED ? done : completedFuture(true);
    }

    /** Creates or deletes these groups in the switch. The stage never fails. */
    CompletionStage<?> groupsChanged(List<Tsi> groups) {
        return run(groups, host::followGroups);
    }

    /** Finds and follows every difference. The search is made away from core's thread. */
    void compareAll() {
        compareAgain = comparing;
        if (comparing) {
            return;
        }
        comparing = true;
        Mni home = directory.network();
        context.inBackground(() -> Tables.keysOf(tables.groups, tables.created, home)
                        .filter(host::differs)
                        .toList())
                .thenCompose(this::groupsChanged)
                .thenCompose(done -> context.inBackground(
                        () -> tables.radios(home).filter(this::isUnfinished).toList()))
                .thenCompose(this::radiosChanged)
                .whenComplete((unused, fault) -> {
                    comparing = false;
                    if (fault != null) {
                        retryLater();
                    } else if (compareAgain) {
                        compareAll();
                    }
                });
    }

    /** Likewise from another thread, after an import. */
    void compareAllFor(Requester user) {
        context.bulk(user, Action.TERMINATION).step(() -> {
            compareAll();
            return completedFuture(true);
        });
    }

    /** Takes a radio's answer about a group. Those of many radios share a commit. */
    void answered(Tsi radio, Tsi group, Progress answer) {
        // While a PDU for the radio is queued, the answer may be to an older one.
        if (!outbox.isQueued(radio)
                && tables.deliveriesOf(radio).stream()
                        .anyMatch(each -> each.group().equals(group))) {
            answers.computeIfAbsent(radio, unused -> new HashMap<>()).put(group, answer);
            storeAnswers();
        }
    }

    private void storeAnswers() {
        if (!storingAnswers && !answers.isEmpty()) {
            storingAnswers = true;
            turns.queue(answers.keySet().stream().limit(Turns.ITEMS_PER_TURN).toList(), this::follow)
                    .whenComplete((unused, fault) -> {
                        storingAnswers = false;
                        if (fault != null) {
                            retryLater();
                        }
                        storeAnswers();
                    });
        }
    }

    private CompletionStage<?> run(List<Tsi> parties, Function<List<Tsi>, CompletionStage<?>> step) {
        return turns.queue(parties, slice -> {
                    if (isInCharge()) {
                        return step.apply(slice);
                    }
                    context.startTimer(COMPARE_TIMER, Duration.ZERO);
                    return completedFuture(true);
                })
                .whenComplete((unused, fault) -> {
                    if (fault != null) {
                        retryLater();
                    }
                })
                .handle((unused, fault) -> true);
    }

    /** Stores what is to be done, and then does it. A refused addition leads to a removal, hence the second round. */
    private CompletionStage<?> follow(List<Tsi> radios) {
        List<Change> changes = new ArrayList<>();
        for (Tsi radio : radios) {
            Map<Tsi, Progress> heard =
                    Optional.ofNullable(answers.remove(radio)).orElse(Map.of());
            changes.addAll(Tables.editList(tables.deliveries, radio, row -> next(radio, row, heard)));
        }
        return context.commit(changes)
                .thenCompose(stored -> host.followRadios(radios))
                .thenCompose(done -> host.followRadios(radios));
    }

    private List<Delivery> next(Tsi radio, List<Delivery> row, Map<Tsi, Progress> heard) {
        if (directory.kindOf(radio) != Directory.Kind.USER) {
            // The switch has no such radio, so nobody is left to tell.
            return row.stream()
                    .map(Delivery::deassigned)
                    .filter(Delivery::switchIsBehind)
                    .toList();
        }
        return tables.plan(
                radio,
                row.stream()
                        .flatMap(each -> heard.containsKey(each.group())
                                ? each.afterAnswer(heard.get(each.group())).stream()
                                : Stream.of(each))
                        .toList());
    }

    private boolean isUnfinished(Tsi radio) {
        List<Delivery> row = tables.deliveriesOf(radio);
        return row.stream().anyMatch(each -> each.switchIsBehind() || each.isDue())
                || !next(radio, row, Map.of()).equals(row);
    }

    /** A version that has been replaced still runs what it had begun, and must leave the rest to the new one. */
    private boolean isInCharge() {
        return context.live("instance")
                .get(0)
                .filter(latest -> Arrays.equals(latest, instance))
                .isPresent();
    }

    private void retryLater() {
        if (!retrying) {
            retrying = true;
            context.startTimer(COMPARE_TIMER, AFTER_FAILURE);
        }
    }
}
