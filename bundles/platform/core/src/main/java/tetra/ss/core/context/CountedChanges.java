package tetra.ss.core.context;

import java.util.AbstractList;
import java.util.Iterator;
import java.util.List;
import tetra.ss.api.store.Change;

/** Changes for which the heap has been found to have room. Immutable. */
final class CountedChanges extends AbstractList<Change> {
    private final List<Change> changes;

    CountedChanges(List<Change> changes) {
        this.changes = List.copyOf(changes);
    }

    @Override
    public Change get(int index) {
        return changes.get(index);
    }

    @Override
    public int size() {
        return changes.size();
    }

    @Override
    public Iterator<Change> iterator() {
        return changes.iterator();
    }
}
