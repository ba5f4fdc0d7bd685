package tetra.ss.osgi;

import java.util.concurrent.atomic.AtomicInteger;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;

/** A bundle that ends its process, with no chance to tidy up, at a given step in the life of the other bundles. */
public final class Guillotine implements BundleActivator {
    static final int STATUS = 99;

    @Override
    public void start(BundleContext context) {
        AtomicInteger left = new AtomicInteger(Integer.parseInt(System.getenv("DIE_AT_STEP")));
        int steps = BundleEvent.INSTALLED | BundleEvent.STARTED | BundleEvent.STOPPED | BundleEvent.UNINSTALLED;
        context.addBundleListener((SynchronousBundleListener) event -> {
            if ((event.getType() & steps) != 0
                    && !event.getBundle().equals(context.getBundle())
                    && left.decrementAndGet() == 0) {
                Runtime.getRuntime().halt(STATUS);
            }
        });
    }

    @Override
    public void stop(BundleContext context) {}
}
