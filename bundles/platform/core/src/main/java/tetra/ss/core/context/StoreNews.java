package tetra.ss.core.context;

import tetra.ss.api.store.ChangedRows;
import tetra.ss.api.store.Store;
import tetra.ss.core.registry.Registry;
import tetra.ss.core.registry.Slot;
import tetra.ss.core.run.Engine;

/** Tells each service of the changes to its tables that it did not make itself. */
public final class StoreNews {
    private StoreNews() {}

    public static Store.Following pass(Store store, Engine engine, Registry registry) {
        return store.follow(changed -> engine.thread().post(() -> {
            for (Slot slot : registry.slots()) {
                ChangedRows own = changed.under(slot.name() + ".");
                if (!own.tables().isEmpty()) {
                    slot.tell(service -> service.storeChanged(own));
                }
            }
        }));
    }
}
