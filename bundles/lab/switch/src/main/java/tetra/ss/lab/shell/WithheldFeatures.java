package tetra.ss.lab.shell;

import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import tetra.ss.api.licence.Entitlements;

/**
 * Withholds features from whatever is licensed. It stands in front of the real entitlement service only while it
 * withholds something, and can add nothing to it.
 */
@Component(service = WithheldFeatures.class)
public final class WithheldFeatures {
    private static final String MARK = "tetra.ss.lab.withheldFeatures";

    private final BundleContext bundle;
    private final Set<String> withheld = ConcurrentHashMap.newKeySet();
    private @Nullable ServiceRegistration<Entitlements> inFront;

    @Reference(
            cardinality = ReferenceCardinality.OPTIONAL,
            policyOption = ReferencePolicyOption.GREEDY,
            target = "(!(" + MARK + "=*))")
    private volatile @Nullable Entitlements licensed;

    @Activate
    public WithheldFeatures(BundleContext bundle) {
        this.bundle = bundle;
    }

    synchronized void set(String feature, boolean allowed) {
        if (allowed) {
            withheld.remove(feature);
        } else {
            withheld.add(feature);
        }
        if (withheld.isEmpty()) {
            lift();
        } else if (inFront == null) {
            inFront = bundle.registerService(
                    Entitlements.class,
                    new Remainder(),
                    FrameworkUtil.asDictionary(Map.of(MARK, true, Constants.SERVICE_RANKING, Integer.MAX_VALUE)));
        }
    }

    @Deactivate
    synchronized void lift() {
        if (inFront != null) {
            inFront.unregister();
            inFront = null;
        }
    }

    private final class Remainder implements Entitlements {
        @Override
        public boolean allows(String feature) {
            Entitlements source = licensed;
            return source != null && !withheld.contains(feature) && source.allows(feature);
        }

        @Override
        public OptionalInt limit(String name) {
            Entitlements source = licensed;
            return source == null ? OptionalInt.of(0) : source.limit(name);
        }

        @Override
        public Optional<LocalDate> lastDay(String feature) {
            Entitlements source = licensed;
            return source == null || withheld.contains(feature) ? Optional.empty() : source.lastDay(feature);
        }
    }
}
