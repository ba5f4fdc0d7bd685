package tetra.ss.settings;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.Version;
import tetra.ss.api.operations.Problem;

/** Where the files that settings name really are. Outside Karaf they are where the settings say. Thread-safe. */
final class Places implements SynchronousBundleListener {
    static final Places AS_WRITTEN = new Places(null, null);

    /** The last is there, with version 0.0.0, while the deployer may still go back to old bundles in one step. */
    private static final Set<String> WITH_FILES =
            Set.of("tetra.ss.store", "tetra.ss.core", "tetra.ss.deployer", "tetra.ss.step");

    private static final Version FIRST_THAT_KNOWS = new Version(0, 2, 0);

    private final @Nullable BundleContext bundle;
    private final @Nullable KarafData karaf;

    private Places(@Nullable BundleContext bundle, @Nullable KarafData karaf) {
        this.bundle = bundle;
        this.karaf = karaf;
    }

    static Places open(BundleContext bundle) {
        String data = bundle.getProperty("karaf.data");
        // A framework that runs inside Karaf sees that system property too.
        if (data == null || bundle.getProperty("karaf.framework") == null) {
            return AS_WRITTEN;
        }
        BundleContext framework = bundle.getBundle(Constants.SYSTEM_BUNDLE_ID).getBundleContext();
        KarafData karaf = new KarafData(
                Path.of("").toAbsolutePath(),
                Path.of(data),
                () -> Stream.of(framework.getBundles()).anyMatch(Places::knowsOnlyTheOldPlace));
        karaf.settle();
        Places places = new Places(bundle, karaf);
        bundle.addBundleListener(places);
        return places;
    }

    Object place(Object value) {
        return karaf != null && value instanceof String text ? karaf.place(text) : value;
    }

    Optional<Problem> problemOf(String key, Object value) {
        return karaf != null && value instanceof String text ? karaf.problemOf(key, text) : Optional.empty();
    }

    void close() {
        if (bundle != null) {
            bundle.removeBundleListener(this);
        }
    }

    /** An upgrade's commit removes the last old bundle, and a rollback brings one back. */
    @Override
    public void bundleChanged(BundleEvent event) {
        if (karaf != null
                && (event.getType() & (BundleEvent.INSTALLED | BundleEvent.UPDATED | BundleEvent.UNINSTALLED)) != 0
                && WITH_FILES.contains(String.valueOf(event.getBundle().getSymbolicName()))) {
            karaf.settle();
        }
    }

    private static boolean knowsOnlyTheOldPlace(Bundle bundle) {
        return WITH_FILES.contains(String.valueOf(bundle.getSymbolicName()))
                && bundle.getState() != Bundle.UNINSTALLED
                && bundle.getVersion().compareTo(FIRST_THAT_KNOWS) < 0;
    }
}
