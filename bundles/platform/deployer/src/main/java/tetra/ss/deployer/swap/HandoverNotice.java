package tetra.ss.deployer.swap;

import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;

/** Tells the handover bundle, as it stops, that a successor comes. Without this notice it ends all listening. */
public final class HandoverNotice {
    public static final String BUNDLE = "tetra.ss.handover";

    private HandoverNotice() {}

    /** The notice stands until the result is unregistered. */
    public static ServiceRegistration<Object> post(BundleContext context) {
        return context.registerService(
                Object.class, new Object(), FrameworkUtil.asDictionary(Map.of(BUNDLE, "expected")));
    }
}
