package tetra.ss.core.run;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Each service's own worker, so that one whose work blocks or floods holds up nobody else's. Thread-safe. */
public final class ServiceWorkers {
    private final Map<String, Worker> workers = new ConcurrentHashMap<>();
    private final Function<String, Worker> newWorker;

    public ServiceWorkers(Function<String, Worker> newWorker) {
        this.newWorker = newWorker;
    }

    public Worker of(String service) {
        return workers.computeIfAbsent(service, newWorker);
    }

    public void close() {
        workers.values().forEach(Worker::close);
    }
}
