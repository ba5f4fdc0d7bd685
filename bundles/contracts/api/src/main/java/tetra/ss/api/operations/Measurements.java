package tetra.ss.api.operations;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What core has measured since it started. It names nobody. Immutable.
 *
 * @param requests by service, and then by result: {@code served}, or why it was refused
 * @param requestLatency by service, from a request's arrival to its answer
 * @param callLatency from a call event's arrival to its decision. Under load it is estimated from a sample. Calls
 *     in a listening mode, and the kinds of event that a listener can cause unnoticed, are left out.
 * @param held how many requests and events are waiting for a service to come back
 */
public record Measurements(
        Map<String, Map<String, Long>> requests, Map<String, Latency> requestLatency, Latency callLatency, long held) {
    public Measurements {
        requests = requests.entrySet().stream()
                .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, service -> Map.copyOf(service.getValue())));
        requestLatency = Map.copyOf(requestLatency);
    }

    /**
     * A histogram. Immutable.
     *
     * @param upperBoundsNanos rising
     * @param counts of each bucket alone, with one more for what lies past the last bound
     */
    public record Latency(List<Long> upperBoundsNanos, List<Long> counts, long sumNanos) {
        public Latency {
            upperBoundsNanos = List.copyOf(upperBoundsNanos);
            counts = List.copyOf(counts);
        }
    }
}
