package tetra.ss.kit;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.service.When;
import tetra.ss.kit.state.CallTable;

/** What a service does at call events, and the tables that are cleaned up after a call. */
final class CallHooks {
    private final Map<CallEvent.Kind, Function<CallEvent, Decision>> byKind = new EnumMap<>(CallEvent.Kind.class);
    private final Map<Place, Function<CallEvent, Decision>> byPlace = new EnumMap<>(Place.class);
    private final Map<Enum<?>, When> conditions = new HashMap<>();
    private final List<CallTable<?>> tables = new ArrayList<>();

    void on(Set<CallEvent.Kind> kinds, When when, Function<CallEvent, Decision> hook) {
        kinds.forEach(kind -> conditions.merge(kind, when, When::or));
        kinds.forEach(kind -> byKind.merge(kind, hook, CallHooks::inTurn));
    }

    void at(Place place, When when, Function<CallEvent, Decision> hook) {
        conditions.merge(place, when, When::or);
        byPlace.merge(place, hook, CallHooks::inTurn);
    }

    void cleanUp(CallTable<?> table) {
        tables.add(table);
        byKind.putIfAbsent(CallEvent.Kind.RELEASE, event -> Decision.GO_ON);
        conditions.merge(CallEvent.Kind.RELEASE, table.hasRow(), When::or);
    }

    When when(Enum<?> kindOrPlace) {
        return conditions.getOrDefault(kindOrPlace, When.ALWAYS);
    }

    Set<CallEvent.Kind> kinds() {
        return Set.copyOf(byKind.keySet());
    }

    Place[] places() {
        return byPlace.keySet().toArray(Place[]::new);
    }

    List<CallTable<?>> tables() {
        return tables;
    }

    Decision decideAt(Place place, CallEvent event) {
        Function<CallEvent, Decision> hook = byPlace.get(place);
        return hook == null ? Decision.GO_ON : hook.apply(event);
    }

    Decision decide(CallEvent event) {
        Function<CallEvent, Decision> hook = byKind.get(event.kind());
        try {
            return hook == null ? Decision.GO_ON : hook.apply(event);
        } finally {
            if (event.kind() == CallEvent.Kind.RELEASE) {
                tables.forEach(table -> table.remove(event.call().id()));
            }
        }
    }

    private static Function<CallEvent, Decision> inTurn(
            Function<CallEvent, Decision> first, Function<CallEvent, Decision> second) {
        return event -> first.apply(event).and(second.apply(event));
    }
}
