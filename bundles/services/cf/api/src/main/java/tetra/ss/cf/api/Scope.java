package tetra.ss.cf.api;

import java.util.Set;

/** Some conditions, each for some kinds of traffic. An empty set stands for all. Immutable. */
public record Scope(Set<Condition> conditions, Set<TrafficKind> traffic) {
    public static final Scope ALL = new Scope(Set.of(), Set.of());

    public Scope {
        conditions = Set.copyOf(conditions);
        traffic = Set.copyOf(traffic);
    }
}
