package tetra.ss.metrics;

import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.Map;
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
import tetra.ss.api.operations.Health;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Status;
import tetra.ss.settings.CheckedConfig;

/** Serves the metrics, also while core is away, so that Prometheus can tell that from a dead switch. */
@Component(configurationPid = "tetra.ss.metrics", immediate = true)
@Designate(ocd = MetricsConfig.class)
public final class Metrics {
    private final MetricsPort endpoint = new MetricsPort(this::collect);
    private final ServiceRegistration<HealthCheck> check;
    private final CheckedConfig<MetricsConfig> config;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable Status status;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable Monitor monitor;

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
        return counted == null || watched == null ? MetricFamilies.withoutCore() : MetricFamilies.of(counted, watched);
    }
}
