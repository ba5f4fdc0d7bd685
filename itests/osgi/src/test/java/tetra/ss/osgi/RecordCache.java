package tetra.ss.osgi;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.runtime.ObjectMethods;
import java.util.List;

/**
 * Java 17 remembers the record class for which it last linked {@code equals} or {@code hashCode}, and so its class loader.
 * That is one class and no leak, since the next record takes its place.
 */
record RecordCache(String filler) {
    static void displace() {
        try {
            MethodHandles.Lookup lookup = MethodHandles.lookup();
            MethodHandle getter = lookup.findVirtual(RecordCache.class, "filler", MethodType.methodType(String.class));
            for (String method : List.of("equals", "hashCode", "toString")) {
                ObjectMethods.bootstrap(lookup, method, MethodHandle.class, RecordCache.class, "filler", getter);
            }
        } catch (Throwable e) {
            throw new AssertionError(e);
        }
    }
}
