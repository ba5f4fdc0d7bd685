package tetra.ss.dl;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import tetra.ss.api.grant.GrantContinuity;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Table;

/** Counts a service's work: each question that it asks core, and each element of a collection that it gets back. */
final class CountedRuntime implements ServiceRuntime {
    private static final Set<Class<?>> PARTS =
            Set.of(Table.class, LiveTable.class, Listening.class, GrantContinuity.class);

    private final ServiceRuntime real;
    private final AtomicLong total = new AtomicLong();
    private final AtomicLong turn = new AtomicLong();
    private final AtomicLong longestTurn = new AtomicLong();

    CountedRuntime(ServiceRuntime real) {
        this.real = real;
    }

    void reset() {
        total.set(0);
        turn.set(0);
        longestTurn.set(0);
    }

    long total() {
        return total.get();
    }

    /** Returns the most work between two moments at which the service went on after letting others have their turn. */
    long longestTurn() {
        return longestTurn.get();
    }

    @Override
    public ServiceContext contextOf(String name) {
        return ServiceContext.class.cast(counted(ServiceContext.class, real.contextOf(name)));
    }

    private Object counted(Class<?> type, Object target) {
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
            Object result;
            try {
                result = method.invoke(target, arguments);
            } catch (InvocationTargetException e) {
                throw e.getTargetException();
            }
            int work = 1 + (result instanceof Collection<?> many ? many.size() : 0);
            total.addAndGet(work);
            longestTurn.accumulateAndGet(turn.addAndGet(work), Math::max);
            if (result instanceof CompletionStage<?> stage) {
                return stage.whenComplete((value, fault) -> turn.set(0));
            }
            return PARTS.contains(method.getReturnType()) ? counted(method.getReturnType(), result) : result;
        });
    }
}
