package tetra.ss.api.remote;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * One operation of the remote API. Immutable. A line that is not valid is an {@link IllegalArgumentException}.
 *
 * <p>A route's line is its method and path, as in {@code POST calls/{call}/leave}. Each component of the request's
 * record comes from the path if it is named there. The others come from the query of a GET or DELETE, and from the JSON
 * body of a PUT or POST. A request that says nothing is an enum with one constant. A result may also be an enum, a sealed
 * interface or {@code Void}.
 *
 * @param <Q> the request
 * @param <R> the result, or one entry of it
 */
public final class Route<Q, R> {
    /** The path parameter of {@link #forParties}: an identity, a list or a range. */
    public static final String PARTIES = "ids";

    /** What a route answers with. */
    public enum Shape {
        /** One result. */
        SINGLE,
        /** A list, which the client gets in pages. */
        LIST,
        /** One result for each party, in order. */
        PER_PARTY
    }

    /**
     * Serves a request as a Java call would, with the same checks. It is called on any thread, in no order. It
     * should return soon, since an upgrade of its service waits for that. It
     * refuses with {@link RefusedException} or {@link IllegalArgumentException}, thrown or in the stage.
     */
    @ConsumerType
    @FunctionalInterface
    public interface Handler<Q, T> {
        /** Starts the work. */
        CompletionStage<T> serve(Requester user, Q request);
    }

    /** As {@link Handler}, for a request about parties: it is called on any thread, in no order, and fails alike. */
    @ConsumerType
    @FunctionalInterface
    public interface PartiesHandler<Q, T> {
        /** Starts the work. */
        CompletionStage<T> serve(Requester user, List<Tsi> parties, Q request);
    }

    private static final Pattern LINE =
            Pattern.compile("(GET|PUT|POST|DELETE) [a-z][a-z0-9.-]*(/([a-z][a-z0-9-]*|\\{[a-z][A-Za-z0-9]*}))*");

    private final String line;
    private final String summary;
    private final Shape shape;
    private final Class<Q> requestType;
    private final Class<R> resultType;
    private final PartiesHandler<Q, ?> handler;
    private final Predicate<R> failure;

    private Route(
            String line,
            String summary,
            Shape shape,
            Class<Q> requestType,
            Class<R> resultType,
            PartiesHandler<Q, ?> handler,
            Predicate<R> failure) {
        if (!LINE.matcher(line).matches()) {
            throw new IllegalArgumentException("a route is written like POST calls/{call}/leave, unlike " + line);
        }
        this.line = line;
        this.summary = requireNonNull(summary, "summary");
        this.shape = shape;
        this.requestType = requestType;
        this.resultType = requireNonNull(resultType, "resultType");
        this.handler = handler;
        this.failure = failure;
        checkParameters();
    }

    /** Returns a route with one result. */
    public static <Q, R> Route<Q, R> of(
            String line, String summary, Class<Q> request, Class<R> result, Handler<Q, R> handler) {
        return new Route<>(line, summary, Shape.SINGLE, request, result, withoutParties(handler), found -> false);
    }

    /** Returns a route that lists things, in an order that is the same each time. */
    public static <Q, R> Route<Q, R> listing(
            String line, String summary, Class<Q> request, Class<R> entry, Handler<Q, List<R>> handler) {
        return new Route<>(line, summary, Shape.LIST, request, entry, withoutParties(handler), found -> false);
    }

    /** Returns a route whose path has {@code {ids}}, with one result for each of those parties. */
    public static <Q, R> Route<Q, R> forParties(
            String line, String summary, Class<Q> request, Class<R> result, PartiesHandler<Q, List<R>> handler) {
        return new Route<>(line, summary, Shape.PER_PARTY, request, result, handler, found -> false);
    }

    /**
     * Says which results are failures. The client is told the cause: the result if it is an enum, or else its first
     * component that is one. {@code NOT_AUTHORIZED} gives status 403, and {@code UNKNOWN_...} and {@code NO_SUCH_...} 404.
     */
    public Route<Q, R> failingIf(Predicate<R> failed) {
        return new Route<>(line, summary, shape, requestType, resultType, handler, failed);
    }

    /** Returns the same route below a service's name. */
    public Route<Q, R> under(String service) {
        return new Route<>(
                method() + " " + service + "/" + path(), summary, shape, requestType, resultType, handler, failure);
    }

    public String method() {
        return line.substring(0, line.indexOf(' '));
    }

    /** Returns the path below {@code /api/v1/}. */
    public String path() {
        return line.substring(line.indexOf(' ') + 1);
    }

    public String summary() {
        return summary;
    }

    public Shape shape() {
        return shape;
    }

    public Class<Q> requestType() {
        return requestType;
    }

    public Class<R> resultType() {
        return resultType;
    }

    /** Returns the names between braces in the path, in order. */
    public List<String> pathParameters() {
        return Stream.of(path().split("/"))
                .filter(segment -> segment.startsWith("{"))
                .map(segment -> segment.substring(1, segment.length() - 1))
                .toList();
    }

    /** Serves a request. The stage gives a result, or a list of them unless the shape is {@link Shape#SINGLE}. */
    public CompletionStage<?> serve(Requester user, List<Tsi> parties, Object request) {
        return handler.serve(user, parties, requestType.cast(request));
    }

    /** Tells whether one result is a failure. */
    public boolean isFailure(Object result) {
        return failure.test(resultType.cast(result));
    }

    @Override
    public String toString() {
        return line;
    }

    private static <Q, T> PartiesHandler<Q, T> withoutParties(Handler<Q, T> handler) {
        return (user, parties, request) -> handler.serve(user, request);
    }

    private void checkParameters() {
        boolean saysNothing = requestType.isEnum() && requestType.getEnumConstants().length == 1;
        if (!requestType.isRecord() && !saysNothing) {
            throw new IllegalArgumentException(line + ": the request must be a record, unlike " + requestType);
        }
        if (shape == Shape.PER_PARTY && !pathParameters().contains(PARTIES)) {
            throw new IllegalArgumentException(line + " lacks {" + PARTIES + "}");
        }
        List<String> components = saysNothing
                ? List.of()
                : Stream.of(requestType.getRecordComponents())
                        .map(RecordComponent::getName)
                        .toList();
        for (String name : pathParameters()) {
            if (!components.contains(name) && !(shape == Shape.PER_PARTY && name.equals(PARTIES))) {
                throw new IllegalArgumentException(line + ": " + requestType + " has no component " + name);
            }
        }
    }
}
