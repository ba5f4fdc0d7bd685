package tetra.ss.remote.platform;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tetra.ss.api.remote.Route;
import tetra.ss.remote.http.Exchange;
import tetra.ss.remote.http.Reply;
import tetra.ss.remote.json.JsonTypes;
import tetra.ss.remote.route.Endpoint;
import tetra.ss.remote.route.OperationDescription;
import tetra.ss.remote.route.RequestForm;

/** An endpoint that makes its own reply. Its request comes from the URL, and the body of a POST is a file. */
final class RawEndpoint<Q> implements Endpoint {
    private final String method;
    private final String path;
    private final Class<Q> type;
    private final RequestForm request;
    private final Consumer<OperationDescription> described;
    private final BiFunction<Exchange, Q, Reply> work;

    RawEndpoint(
            String line,
            Class<Q> type,
            JsonTypes types,
            Consumer<OperationDescription> described,
            BiFunction<Exchange, Q, Reply> work) {
        Route<Q, Void> route = Route.of(line, "", type, Void.class, (user, asked) -> new CompletableFuture<>());
        method = route.method();
        path = route.path();
        request = new RequestForm(types, type, route.pathParameters(), false, List.of());
        this.type = type;
        this.described = described;
        this.work = work;
    }

    @Override
    public String method() {
        return method;
    }

    @Override
    public String path() {
        return path;
    }

    @Override
    public Supplier<Reply> start(Exchange exchange, Map<String, String> parameters) {
        Reply reply = work.apply(exchange, type.cast(request.read(exchange, parameters)));
        return () -> reply;
    }

    @Override
    public void describe(OperationDescription operation) {
        request.describe(operation);
        described.accept(operation);
    }

    @Override
    public boolean takesFile() {
        return method.equals("POST");
    }
}
