package tetra.ss.remote.route;

import java.util.Map;
import java.util.function.Supplier;
import tetra.ss.remote.http.Exchange;
import tetra.ss.remote.http.Reply;

/** One method on one path. Thread-safe. */
public interface Endpoint {
    String method();

    /** Returns the path below {@code /api/v1/}, with its parameters between braces. */
    String path();

    /**
     * Starts the work.
     *
     * @param parameters those of the path
     * @return what waits for the reply
     */
    Supplier<Reply> start(Exchange exchange, Map<String, String> parameters);

    /** Adds the summary, parameters, request body and successful responses. */
    void describe(OperationDescription operation);

    /** Tells whether the body is a file, and not JSON. */
    default boolean takesFile() {
        return false;
    }
}
