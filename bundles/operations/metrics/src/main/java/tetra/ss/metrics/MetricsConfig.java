package tetra.ss.metrics;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** Where the metrics are served. */
@ObjectClassDefinition(name = "tetra-ss metrics")
public @interface MetricsConfig {
    @AttributeDefinition(description = "The TCP port of /metrics; 0 serves nothing", min = "0", max = "65535")
    int port() default 0;

    @AttributeDefinition(description = "The address to listen on. There is no login, so guard any but loopback.")
    @SafeValue("127.0.0.1")
    String address() default "127.0.0.1";
}
