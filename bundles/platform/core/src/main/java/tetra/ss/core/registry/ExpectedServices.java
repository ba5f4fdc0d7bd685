package tetra.ss.core.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.core.run.CoreThread;

/**
 * The services that this node last ran with, the events that wait for each, and what is rejected without it. A lost
 * write, or two names with one key, matters only at the next start, until the service is there.
 */
final class ExpectedServices {
    /** Begins a row of events, which goes on with their names and a space after each. */
    private static final String FORMAT = "\1";

    private final Store store;
    private final CoreThread thread;
    private final Table names;
    /** Apart, since 0.1.0 takes a whole row of the other table for a name. */
    private final Table events;
    /** These rows outlast the wait for their service, and go only when it is undeployed or asks no more. */
    private final Table rejections;

    ExpectedServices(Store store, CoreThread thread) {
        this.store = store;
        this.thread = thread;
        names = store.table(Store.nameFor("core.services", store.node()));
        events = store.table(Store.nameFor("core.service-events", store.node()));
        rejections = store.table(Store.nameFor("core.service-rejections", store.node()));
    }

    List<RejectionRule> rejectionRules() {
        List<RejectionRule> found = new ArrayList<>();
        rejections
                .keys()
                .forEach(key -> RejectionRule.parse(
                                new String(rejections.get(key).orElseThrow(), UTF_8))
                        .ifPresent(found::add));
        return found;
    }

    void keepRejectionRule(String name, Optional<RejectionRule> rule) {
        Optional<String> row = rule.map(RejectionRule::asRow);
        if (!holds(rejections, name.hashCode(), row)) {
            thread.await(store.commit(List.of(change(rejections, name.hashCode(), row))), (unused, fault) -> {});
        }
    }

    List<String> names() {
        List<String> found = new ArrayList<>();
        names.keys().forEach(key -> found.add(new String(names.get(key).orElseThrow(), UTF_8)));
        return found;
    }

    /** Empty if the service declared nothing. */
    Optional<Set<CallEvent.Kind>> eventsOf(String name) {
        return events.get(name.hashCode())
                .map(row -> new String(row, UTF_8))
                .filter(row -> row.startsWith(FORMAT))
                .map(row -> {
                    List<String> words = List.of(row.substring(FORMAT.length()).split(" "));
                    Set<CallEvent.Kind> kinds = EnumSet.allOf(CallEvent.Kind.class);
                    kinds.removeIf(kind -> !words.contains(kind.name()));
                    return kinds;
                });
    }

    void remember(String name, Optional<Set<CallEvent.Kind>> awaited) {
        write(
                name,
                Optional.of(name),
                awaited.map(kinds ->
                        FORMAT + kinds.stream().map(kind -> kind.name() + " ").collect(joining())));
    }

    void forget(String name) {
        write(name, Optional.empty(), Optional.empty());
    }

    private void write(String name, Optional<String> nameRow, Optional<String> eventsRow) {
        long key = name.hashCode();
        if (!holds(names, key, nameRow) || !holds(events, key, eventsRow)) {
            thread.await(
                    store.commit(List.of(change(names, key, nameRow), change(events, key, eventsRow))),
                    (unused, fault) -> {});
        }
    }

    private static boolean holds(Table table, long key, Optional<String> row) {
        return Arrays.equals(
                table.get(key).orElse(null),
                row.map(text -> text.getBytes(UTF_8)).orElse(null));
    }

    private static Change change(Table table, long key, Optional<String> row) {
        return row.map(text -> table.put(key, text.getBytes(UTF_8))).orElseGet(() -> table.remove(key));
    }
}
