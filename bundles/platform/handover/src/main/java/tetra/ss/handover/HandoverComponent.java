package tetra.ss.handover;

import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.store.Store;

/** Runs the {@link StateKeeper}. It needs no other service, so it stays while core, the store or the adapter go. */
@Component(
        service = {},
        immediate = true)
public final class HandoverComponent {
    private static final Logger LOG = LoggerFactory.getLogger(HandoverComponent.class);
    private static final int REVIEW_MILLIS = 20;
    private static final String CORE = "tetra.ss.core";

    /** The value of {@link Handover#PROPERTY} on the framework's own service that holds a {@link KeptState}. */
    private static final String KEPT = "kept";

    private final BundleContext context;
    private final StateKeeper keeper;
    private final SynchronousBundleListener coreStarts = this::bundleChanged;
    private final List<ServiceRegistration<?>> own = new ArrayList<>();
    private final Deque<ServiceRegistration<?>> relayed = new ConcurrentLinkedDeque<>();
    private final AtomicBoolean published = new AtomicBoolean();

    /** Two threads, so that calls never wait behind a write to the store. */
    private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(2, task -> {
        Thread thread = new Thread(task, "tetra-ss handover");
        thread.setDaemon(true);
        return thread;
    });

    @Activate
    public HandoverComponent(BundleContext context) {
        this.context = context;
        keeper = new StateKeeper(new StateKeeper.Surroundings(
                () -> Objects.requireNonNullElse(find(SwitchClock.class), SwitchClock.SYSTEM),
                () -> find(CallControl.class),
                () -> find(Store.class),
                this::publish));
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC, service = Directory.class)
    void addDirectory(ServiceReference<Directory> directory) {
        // Only its going matters.
    }

    void removeDirectory(ServiceReference<Directory> directory) {
        keeper.eventsLost();
    }

    @Activate
    void start() throws InvalidSyntaxException {
        Object kept = holder().getAndSet(null);
        try {
            if (kept != null) {
                keeper.resume(KeptState.of((List<?>) kept));
            }
        } catch (RuntimeException e) {
            LOG.error("Cannot read what the last core left. Its listening ends when the switch reports its calls", e);
        }
        repeat(keeper::reviewHeldWork);
        repeat(keeper::review);
        context.addBundleListener(coreStarts);
        own.add(context.registerService(ProblemSource.class, keeper, null));
        own.add(context.registerService(Handover.class, keeper, null));
    }

    @Deactivate
    void stop() throws InvalidSyntaxException {
        // The switch goes on by itself from here. Core stops next, and leaves its state.
        publish(false);
        own.forEach(ServiceRegistration::unregister);
        context.removeBundleListener(coreStarts);
        timer.shutdown();
        keeper.end();
        if (withProperty("expected").isEmpty()) {
            keeper.abandon("core stopped");
        }
        holder().set(keeper.remains().map(KeptState::toPlainData).orElse(null));
    }

    /** Release 0.1.0's core takes nothing over, and registers the switch's way in itself. */
    private void bundleChanged(BundleEvent event) {
        Bundle bundle = event.getBundle();
        if (event.getType() == BundleEvent.STARTING
                && CORE.equals(bundle.getSymbolicName())
                && !String.valueOf(bundle.getHeaders("").get(Constants.IMPORT_PACKAGE))
                        .contains(Handover.class.getPackageName())) {
            keeper.abandon("the next core takes nothing over");
        }
    }

    private void publish(boolean wanted) {
        if (published.getAndSet(wanted) == wanted) {
            return;
        }
        if (wanted) {
            relayed.push(context.registerService(IsiInbox.class, keeper.relay(), null));
            relayed.push(context.registerService(IsiProfiles.class, keeper.relay(), null));
            relayed.push(context.registerService(SupplementaryServices.class, keeper.relay(), null));
        } else {
            for (ServiceRegistration<?> last = relayed.poll(); last != null; last = relayed.poll()) {
                last.unregister();
            }
        }
    }

    /** The system bundle owns it, so it lasts as long as the framework, and no longer. */
    @SuppressWarnings("unchecked") // this class alone registers it
    private AtomicReference<@Nullable Object> holder() throws InvalidSyntaxException {
        for (ServiceReference<?> reference : withProperty(KEPT)) {
            return (AtomicReference<@Nullable Object>) context.getService(reference);
        }
        AtomicReference<@Nullable Object> holder = new AtomicReference<>();
        context.getBundle(0)
                .getBundleContext()
                .registerService(
                        AtomicReference.class, holder, FrameworkUtil.asDictionary(Map.of(Handover.PROPERTY, KEPT)));
        return holder;
    }

    private List<ServiceReference<?>> withProperty(String value) throws InvalidSyntaxException {
        ServiceReference<?>[] found =
                context.getAllServiceReferences(null, "(" + Handover.PROPERTY + "=" + value + ")");
        return found == null ? List.of() : List.of(found);
    }

    /** Looked up each time: core may see a service before this component would have been told of it. */
    private <T> @Nullable T find(Class<T> type) {
        ServiceReference<T> reference = context.getServiceReference(type);
        return reference == null ? null : context.getService(reference);
    }

    private void repeat(Runnable review) {
        timer.scheduleWithFixedDelay(
                () -> {
                    try {
                        review.run();
                    } catch (RuntimeException | Error e) {
                        if (!timer.isShutdown()) {
                            LOG.error("The wait for core failed, and goes on", e);
                        }
                    }
                },
                REVIEW_MILLIS,
                REVIEW_MILLIS,
                TimeUnit.MILLISECONDS);
    }
}
