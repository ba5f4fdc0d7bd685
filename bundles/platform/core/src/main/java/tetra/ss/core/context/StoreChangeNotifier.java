package tetra.ss.core.context;

import tetra.ss.api.store.ChangedRows;
import tetra.ss.api.store.Store;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.CoreThread;

/** Tells each service of the changes to its tables that it did not make itself. */
public final class StoreChangeNotifier {
    private StoreChangeNotifier() {}

    public static Store.Following pass(Store store, CoreThread thread, ServiceRegistry registry) {
        return store.follow(changed -> thread.post(() -> {
            for (ServiceSlot slot : registry.slots()) {
                ChangedRows own = changed.under(slot.name() + ".");
                if (!own.tables().isEmpty()) {
                    slot.tell(service -> service.storeChanged(own));
                }
            }
        }));
    }
}
