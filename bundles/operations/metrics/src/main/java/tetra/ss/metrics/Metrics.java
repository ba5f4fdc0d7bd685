package tetra.ss.metrics;

import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.felix.hc.api.HealthCheck;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.operations.CertificateSource;
import tetra.ss.api.operations.Health;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Status;
import tetra.ss.settings.CheckedConfig;

/** Serves the metrics, also while core is away, so that Prometheus can tell that from a dead switch. */
@Component(configurationPid = "tetra.ss.metrics", immediate = true)
@Designate(ocd = MetricsConfig.class)
public final class Metrics {
    private final MetricsPort endpoint = new MetricsPort(this::collect);
    private final HealthMetrics besideCore = new HealthMetrics();
    private final ServiceRegistration<HealthCheck> check;
    private final CheckedConfig<MetricsConfig> config;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable Status status;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable Monitor monitor;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable Health health;

    @Reference(
            cardinality = ReferenceCardinality.OPTIONAL,
            target = "(" + HealthCheck.NAME + "=" + Health.TAG + " database)")
    private volatile @Nullable HealthCheck database;

    @Reference
    private volatile List<CertificateSource> certificates = List.of();

    @Activate
    public Metrics(BundleContext context, Map<String, Object> properties) {
        config = CheckedConfig.open(MetricsConfig.class, context, properties);
        check = context.registerService(
                HealthCheck.class,
                endpoint,
                FrameworkUtil.asDictionary(
                        Map.of(HealthCheck.NAME, Health.TAG + " metrics-port", HealthCheck.TAGS, Health.TAG)));
    }

    @Activate
    void start() {
        endpoint.moveTo(config.get().address(), config.get().port());
    }

    @Modified
    void configure(Map<String, Object> properties) {
        config.update(properties);
        start();
    }

    @Deactivate
    void stop() {
        config.close();
        check.unregister();
        endpoint.close();
    }

    private MetricSnapshots collect() {
        Status counted = status;
        Monitor watched = monitor;
        MetricSnapshots ofCore =
                counted == null || watched == null ? MetricFamilies.withoutCore() : MetricFamilies.of(counted, watched);
        return new MetricSnapshots(
                Stream.concat(ofCore.stream(), besideCore.collect(health, database, certificates).stream())
                        .toList());
    }
}
