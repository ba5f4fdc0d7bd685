package tetra.ss.metrics;

import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.prometheus.metrics.model.snapshots.Unit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import tetra.ss.api.operations.Measurements;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.operations.ServiceInfo;
import tetra.ss.api.operations.Status;

/** Turns what core has measured into Prometheus's metric families. No label names a subscriber. */
final class MetricFamilies {
    private static final String PREFIX = "tetra_ss_";
    private static final String SERVICE = "service";
    private static final double NANOS_PER_SECOND = 1e9;

    /** The licence feature that belongs to no service. */
    private static final String ISI = "isi";

    private MetricFamilies() {}

    static MetricSnapshots withoutCore() {
        return MetricSnapshots.of(up(0));
    }

    static MetricSnapshots of(Status status, Monitor monitor) {
        Measurements measured = monitor.measurements();
        List<ServiceInfo> services = monitor.services();
        return MetricSnapshots.of(
                up(1),
                requests(measured),
                requestLatency(measured),
                histogram(
                                "call_event_duration_seconds",
                                "From a call event's arrival to its decision; under load, estimated from a sample")
                        .dataPoint(point(measured.callLatency(), Labels.EMPTY))
                        .build(),
                gauge("held_requests", "Requests and call events waiting for a service to come back")
                        .dataPoint(point(measured.held(), Labels.EMPTY))
                        .build(),
                serviceStates(services),
                versions(services),
                licenceDays(services, monitor),
                licenceEnds(services, monitor),
                linkStates(monitor.peers()),
                counters(status.counters()));
    }

    private static MetricSnapshot up(int value) {
        return gauge("core_up", "1 while core runs")
                .dataPoint(point(value, Labels.EMPTY))
                .build();
    }

    private static MetricSnapshot requests(Measurements measured) {
        CounterSnapshot.Builder family = counter("requests", "Requests answered, by PDU or Java call");
        measured.requests()
                .forEach((service, results) -> results.forEach((result, count) ->
                        family.dataPoint(count(count, Labels.of(SERVICE, service, "result", result)))));
        return family.build();
    }

    private static MetricSnapshot requestLatency(Measurements measured) {
        HistogramSnapshot.Builder family =
                histogram("request_duration_seconds", "From a request's arrival to its answer");
        measured.requestLatency()
                .forEach((service, latency) -> family.dataPoint(point(latency, Labels.of(SERVICE, service))));
        return family.build();
    }

    private static MetricSnapshot serviceStates(List<ServiceInfo> services) {
        GaugeSnapshot.Builder family = gauge("service_state", "1 for the state that a service is in");
        services.forEach(service -> addStates(family, service.state(), Labels.of(SERVICE, service.name())));
        return family.build();
    }

    private static MetricSnapshot versions(List<ServiceInfo> services) {
        GaugeSnapshot.Builder family = gauge("service_version", "1 for the version in charge");
        services.forEach(service -> service.version()
                .ifPresent(
                        version -> family.dataPoint(point(1, Labels.of(SERVICE, service.name(), "version", version)))));
        return family.build();
    }

    private static MetricSnapshot licenceDays(List<ServiceInfo> services, Monitor monitor) {
        GaugeSnapshot.Builder family =
                gauge("licence_days_left", "0 on a licence's last day, and negative in its grace period");
        features(services)
                .forEach(feature -> monitor.licenceDaysLeft(feature)
                        .ifPresent(days -> family.dataPoint(point(days, Labels.of(SERVICE, feature)))));
        return family.build();
    }

    private static MetricSnapshot licenceEnds(List<ServiceInfo> services, Monitor monitor) {
        GaugeSnapshot.Builder family =
                gauge("licence_expiry_timestamp_seconds", "When a licence ends, without its grace period");
        features(services)
                .forEach(feature -> monitor.licenceEnd(feature)
                        .ifPresent(end -> family.dataPoint(point(end.getEpochSecond(), Labels.of(SERVICE, feature)))));
        return family.build();
    }

    private static Stream<String> features(List<ServiceInfo> services) {
        return Stream.concat(services.stream().map(ServiceInfo::name), Stream.of(ISI))
                .distinct();
    }

    private static MetricSnapshot linkStates(List<PeerInfo> peers) {
        GaugeSnapshot.Builder family = gauge("link_state", "1 for the state that the link to a network is in");
        peers.forEach(peer -> addStates(
                family, peer.state(), Labels.of("network", peer.network().toString())));
        return family.build();
    }

    private static MetricSnapshot counters(Map<String, Long> counters) {
        CounterSnapshot.Builder family = counter("core_events", "Core's counters, as ss:status shows them");
        counters.forEach((name, count) -> family.dataPoint(count(count, Labels.of("counter", name))));
        return family.build();
    }

    static <E extends Enum<E>> void addStates(GaugeSnapshot.Builder family, E current, Labels labels) {
        for (E state : current.getDeclaringClass().getEnumConstants()) {
            family.dataPoint(point(
                    state == current ? 1 : 0, labels.add("state", state.name().toLowerCase(Locale.ROOT))));
        }
    }

    static GaugeSnapshot.Builder gauge(String name, String help) {
        return GaugeSnapshot.builder().name(PREFIX + name).help(help);
    }

    private static CounterSnapshot.Builder counter(String name, String help) {
        return CounterSnapshot.builder().name(PREFIX + name).help(help);
    }

    private static HistogramSnapshot.Builder histogram(String name, String help) {
        return HistogramSnapshot.builder().name(PREFIX + name).help(help).unit(Unit.SECONDS);
    }

    private static CounterSnapshot.CounterDataPointSnapshot count(long value, Labels labels) {
        return CounterSnapshot.CounterDataPointSnapshot.builder()
                .labels(labels)
                .value((double) value)
                .build();
    }

    static GaugeSnapshot.GaugeDataPointSnapshot point(long value, Labels labels) {
        return GaugeSnapshot.GaugeDataPointSnapshot.builder()
                .labels(labels)
                .value((double) value)
                .build();
    }

    private static HistogramSnapshot.HistogramDataPointSnapshot point(Measurements.Latency latency, Labels labels) {
        List<Double> bounds = Stream.concat(
                        latency.upperBoundsNanos().stream().map(nanos -> nanos / NANOS_PER_SECOND),
                        Stream.of(Double.POSITIVE_INFINITY))
                .toList();
        return HistogramSnapshot.HistogramDataPointSnapshot.builder()
                .labels(labels)
                .classicHistogramBuckets(ClassicHistogramBuckets.of(bounds, latency.counts()))
                .sum(latency.sumNanos() / NANOS_PER_SECOND)
                .build();
    }
}
