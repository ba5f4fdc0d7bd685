package tetra.ss.core.monitor;

import java.util.AbstractList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import tetra.ss.api.operations.Measurements;
import tetra.ss.api.request.Refusal;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Faults;

/** Counts and times the requests of every service. Thread-safe. */
public final class RequestMeter {
    private static final String SERVED = "served";

    /** A service's own negative answer, which does not show that it is one. */
    private static final class Refusing extends AbstractList<SsPdu> {
        private final Refusal reason;
        private final List<SsPdu> answers;

        Refusing(Refusal reason, List<SsPdu> answers) {
            this.reason = reason;
            this.answers = answers;
        }

        @Override
        public SsPdu get(int index) {
            return answers.get(index);
        }

        @Override
        public int size() {
            return answers.size();
        }
    }

    private record OfService(Counters results, Histogram latency) {}

    private final Map<String, OfService> services = new ConcurrentHashMap<>();
    private final ServiceRegistry registry;

    public RequestMeter(ServiceRegistry registry) {
        this.registry = registry;
    }

    /** Marks answers as a refusal, so that the request is counted under its reason. */
    public static List<SsPdu> refusing(Refusal reason, List<SsPdu> answers) {
        return new Refusing(reason, answers);
    }

    /** Starts the clock for a PDU. It stops when the answers are passed on. */
    public Consumer<List<SsPdu>> timing(SsPdu pdu, Consumer<List<SsPdu>> answered) {

        long begun = System.nanoTime();
        return answers -> {
            add(registry.claimant(pdu).map(ServiceSlot::name).orElse("none"), resultOf(answers), begun);
            answered.accept(answers);
        };
    }

    /** Starts the clock for a Java call. */
    public void timing(ServiceSlot slot, CompletionStage<?> result) {
        if (slot.descriptor().isPresent()) {
            long begun = System.nanoTime();
            result.whenComplete((value, fault) -> add(
                    slot.name(),
                    fault == null ? SERVED : label(Faults.asRefusal(fault).reason()),
                    begun));
        }
    }

    Measurements read(Measurements.Latency ofCalls, long held) {
        Map<String, Map<String, Long>> results = new TreeMap<>();
        Map<String, Measurements.Latency> latencies = new TreeMap<>();
        services.forEach((name, service) -> {
            results.put(name, service.results().snapshot());
            latencies.put(name, service.latency().read());
        });
        return new Measurements(results, latencies, ofCalls, held);
    }

    private void add(String name, String result, long begun) {
        OfService service = services.computeIfAbsent(name, unused -> new OfService(new Counters(), new Histogram()));
        service.results().count(result);
        service.latency().add(System.nanoTime() - begun, 1);
    }

    private static String resultOf(List<SsPdu> answers) {
        if (answers instanceof Refusing refusal) {
            return label(refusal.reason);
        }
        if (answers.isEmpty() || !answers.get(0).isReject()) {
            return SERVED;
        }
        return switch (answers.get(0).pduType()) {
            case SsPdu.NOT_SUPPORTED -> "not_supported";
            case SsPdu.ACTION_NOT_SUPPORTED -> "action_not_supported";
            default -> "isi_problem";
        };
    }

    private static String label(Refusal reason) {
        return reason.name().toLowerCase(Locale.ROOT);
    }
}
