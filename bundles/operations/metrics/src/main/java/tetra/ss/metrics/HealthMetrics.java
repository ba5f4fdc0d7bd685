package tetra.ss.metrics;

import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.felix.hc.api.HealthCheck;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.operations.CertificateSource;
import tetra.ss.api.operations.Health;

/** The metrics that do not need core: the health checks, the database and the certificates. */
final class HealthMetrics {
    /** A scrape must not fail because a check hangs. */
    private static final int MAX_WAIT_SECONDS = 3;

    private @Nullable CompletableFuture<List<Health.Report>> running;

    /** @param database the store's own check, which works without the health bundle */
    List<MetricSnapshot> collect(
            @Nullable Health health, @Nullable HealthCheck database, List<CertificateSource> sources) {
        Optional<List<Health.Report>> reports = health == null ? Optional.empty() : ask(health);
        GaugeSnapshot.Builder states =
                MetricFamilies.gauge("health_state", "1 for the state that a health check is in");
        reports.orElse(List.of())
                .forEach(report -> MetricFamilies.addStates(
                        states,
                        report.level(),
                        Labels.of("check", report.check().replaceFirst("^" + Health.TAG + " ", ""))));
        return List.of(
                flag("health_up", "1 if the health checks are installed and answered in time", reports.isPresent()),
                states.build(),
                flag(
                        "database_up",
                        "1 while the store is open and takes changes",
                        database != null && database.execute().isOk()),
                certificates(sources));
    }

    private Optional<List<Health.Report>> ask(Health health) {
        return begin(health)
                .handle((reports, fault) -> Optional.ofNullable(reports))
                .completeOnTimeout(Optional.empty(), MAX_WAIT_SECONDS, TimeUnit.SECONDS)
                .join();
    }

    private synchronized CompletableFuture<List<Health.Report>> begin(Health health) {
        if (running == null || running.isDone()) {
            running = CompletableFuture.supplyAsync(health::check, task -> {
                Thread thread = new Thread(task, "tetra-ss metrics health");
                thread.setDaemon(true);
                thread.start();
            });
        }
        return running;
    }

    private static MetricSnapshot flag(String name, String help, boolean value) {
        return MetricFamilies.gauge(name, help)
                .dataPoint(MetricFamilies.point(value ? 1 : 0, Labels.EMPTY))
                .build();
    }

    /** A certificate and its successor often have one subject, and then the later one counts. */
    private static MetricSnapshot certificates(List<CertificateSource> sources) {
        Map<Labels, Long> ends = new TreeMap<>();
        for (CertificateSource source : sources) {
            try {
                source.certificates()
                        .forEach(one -> ends.merge(
                                Labels.of("use", one.use(), "subject", one.subject()),
                                one.notAfter().getEpochSecond(),
                                Math::max));
            } catch (RuntimeException expected) {
                // One bundle's fault must not cost the other metrics.
            }
        }
        GaugeSnapshot.Builder family =
                MetricFamilies.gauge("certificate_expiry_timestamp_seconds", "When a certificate expires");
        ends.forEach((labels, end) -> family.dataPoint(MetricFamilies.point(end, labels)));
        return family.build();
    }
}
