package tetra.ss.core.monitor;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A map that forgets the entry that was used longest ago. Not thread-safe. */
final class LruMap<K, V> {
    private final Map<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final int most;
    private final Consumer<V> forgotten;

    LruMap(int most, Consumer<V> forgotten) {
        this.most = most;
        this.forgotten = forgotten;
    }

    V obtain(K key, Supplier<V> fresh) {
        V value = entries.computeIfAbsent(key, unused -> fresh.get());
        if (entries.size() > most) {
            Iterator<V> oldest = entries.values().iterator();
            forgotten.accept(oldest.next());
            oldest.remove();
        }
        return value;
    }

    @Nullable
    V get(K key) {
        return entries.get(key);
    }

    @Nullable
    V remove(K key) {
        return entries.remove(key);
    }
}
