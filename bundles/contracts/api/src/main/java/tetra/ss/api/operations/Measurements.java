package tetra.ss.api.operations;

import java.util.List;
import java.util.Map;

/**
 * What core has measured since it started. Requests to listening services and the events of calls in a listening mode
 * are left out, since their timing could tell who is listened to. Immutable.
 *
 * @param requests by service, and then by result: {@code served}, or why it was refused
 * @param requestLatency by service, from a request's arrival to its answer
 * @param callLatency from a call event's arrival to its decision. Under load it is estimated from a sample.
 * @param held how many requests and events are waiting for a service to come back
 */
public record Measurements(
        Map<String, Map<String, Long>> requests, Map<String, Latency> requestLatency, Latency callLatency, long held) {
    /**
     * A histogram. Immutable.
     *
     * @param upperBoundsNanos rising
     * @param counts of each bucket alone, with one more for what lies past the last bound
     */
    public record Latency(List<Long> upperBoundsNanos, List<Long> counts, long sumNanos) {}
}
