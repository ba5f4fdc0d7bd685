package tetra.ss.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedWriter;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.audit.Person;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.http.ApiException;
import tetra.ss.remote.http.Body;
import tetra.ss.remote.http.Exchange;
import tetra.ss.remote.http.OpenRequests;
import tetra.ss.remote.http.RateLimits;
import tetra.ss.remote.http.Reply;
import tetra.ss.remote.http.Retries;
import tetra.ss.remote.route.RouteTable;
import tetra.ss.remote.route.Router;
import tetra.ss.remote.token.Token;
import tetra.ss.remote.token.Tokens;

/** Takes each HTTP request through the token check and the limits, and writes its reply. */
final class ApiHandler extends Handler.Abstract {
    private static final Logger LOG = LoggerFactory.getLogger(ApiHandler.class);
    private static final String BASE = "/api/v1/";
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+)");
    private static final int FAILED_LOGINS_PER_SECOND = 10;

    /** A parsed body takes many times its size, in the heap that calls need. So few large ones are served at once. */
    private static final int LARGE_BODY_BYTES = 16_384;

    private static final int MAX_LARGE_BODIES = 2;

    private final Supplier<RemoteConfig> settings;
    private final Backend backend;
    private final Tokens tokens;
    private final Router router;
    private final Retries retries;
    private final RateLimits rates;
    private final RateLimits failedLogins;
    private final OpenRequests open = new OpenRequests();
    private final Semaphore largeBodies = new Semaphore(MAX_LARGE_BODIES, true);

    ApiHandler(
            Supplier<RemoteConfig> settings,
            Backend backend,
            Tokens tokens,
            Router router,
            Retries retries,
            LongSupplier nanoTime) {
        this.settings = settings;
        this.backend = backend;
        this.tokens = tokens;
        this.router = router;
        this.retries = retries;
        rates = new RateLimits(nanoTime);
        failedLogins = new RateLimits(nanoTime);
    }

    /** Answers what Jetty refuses itself, such as an overlong header. */
    static boolean handleError(Request request, Response response, Callback callback) {
        int status =
                request.getAttribute(ErrorHandler.ERROR_STATUS) instanceof Integer given ? given : response.getStatus();
        String code = status == 503 ? "BUSY" : status < 500 ? "INVALID" : "FAILED";
        Reply reply = new ApiException(status, code, HttpStatus.getMessage(status)).reply();
        putHeaders(reply, response);
        response.write(true, reply.body(), callback);
        return true;
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        // A request that is being held is not idle. One whose client has stopped reading or sending still times out.
        request.addIdleTimeoutListener(timeout -> false);
        try {
            try {
                serve(request, response);
            } catch (EOFException | RuntimeException | LinkageError e) {
                if (response.isCommitted()) {
                    throw new IOException("the reply was cut short");
                }
                response.reset();
                // A body that was not read would otherwise be taken for the next request.
                if (!request.consumeAvailable()) {
                    response.getHeaders().put("Connection", "close");
                }
                send(problemOf(e), response);
            }
            callback.succeeded();
        } catch (IOException | InterruptedException e) {
            // Jetty logs any other failure with the request's path, which may say who is listened to.
            callback.failed(new EofException("the connection has ended"));
        }
        return true;
    }

    private void serve(Request request, Response response) throws IOException, InterruptedException {
        Token token = authenticate(request);
        Reply reply;
        open.begin(token.name());
        try {
            TimeUnit.NANOSECONDS.sleep(rates.take(token.name(), settings.get().requestsPerSecond()));
            reply = replyTo(request, token);
            if (!reply.mediaType().equals(Reply.EVENTS)) {
                send(reply, response);
                return;
            }
        } finally {
            open.end(token.name());
        }
        send(reply, response);
    }

    private Token authenticate(Request request) {
        String header = request.getHeaders().get("Authorization");
        if (header == null) {
            throw new ApiException(401, "NO_TOKEN", "send the header Authorization: Bearer TOKEN")
                    .withHeader("WWW-Authenticate", "Bearer");
        }
        Matcher bearer = BEARER.matcher(header);
        String text = bearer.matches() ? bearer.group(1) : "";
        return tokens.accept(text).orElseThrow(() -> {
            String from = Request.getRemoteAddr(request);
            failedLogins.take(from, FAILED_LOGINS_PER_SECOND);
            Person claimed =
                    tokens.claimedBy(text).map(Token::person).orElseGet(() -> Person.of(Person.TOKEN, "unknown"));
            backend.get(AuditLog.class).loginFailed(claimed, from);
            return new ApiException(401, "INVALID_TOKEN", "the token is wrong, revoked or out of date")
                    .withHeader("WWW-Authenticate", "Bearer error=\"invalid_token\"");
        });
    }

    private Reply replyTo(Request request, Token token) throws IOException, InterruptedException {
        List<String> path = pathOf(request);
        Map<String, List<String>> query = queryOf(request);
        boolean file = router.takesFile(request.getMethod(), path);
        int maxBytes = file ? settings.get().maxImportBytes() : settings.get().maxBodyBytes();
        Body.checkLength(request.getLength(), maxBytes);
        boolean large = file || request.getLength() > LARGE_BODY_BYTES;
        InputStream in = new BufferedInputStream(Content.Source.asInputStream(request));
        if (!large && request.getLength() < 0) {
            in.mark(LARGE_BODY_BYTES + 1);
            large = in.readNBytes(LARGE_BODY_BYTES + 1).length > LARGE_BODY_BYTES;
            in.reset();
        }
        if (large && !largeBodies.tryAcquire(settings.get().holdMillis(), TimeUnit.MILLISECONDS)) {
            throw ApiException.tryLater(503, "BUSY", "other large requests are under way");
        }
        try (Body body = file ? Body.inFile(in, maxBytes) : Body.inMemory(in, maxBytes)) {
            Exchange exchange = new Exchange(
                    request.getMethod(),
                    path,
                    query,
                    name -> Optional.ofNullable(request.getHeaders().get(name)),
                    body,
                    token.name(),
                    Requester.trusted(token.identity()),
                    () -> tokens.holds(token));
            return retries.once(token.hash(), exchange, () -> {
                try {
                    return router.serve(exchange);
                } catch (RuntimeException | LinkageError e) {
                    return problemOf(e);
                }
            });
        } finally {
            largeBodies.release(large ? 1 : 0);
        }
    }

    private static List<String> pathOf(Request request) {
        String path = request.getHttpURI().getPath();
        if (path == null || !path.startsWith(BASE)) {
            throw RouteTable.notFound();
        }
        return Stream.of(path.substring(BASE.length()).split("/", -1))
                .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), UTF_8))
                .toList();
    }

    private static Map<String, List<String>> queryOf(Request request) {
        Map<String, List<String>> query = new LinkedHashMap<>();
        try {
            Request.extractQueryParameters(request, UTF_8)
                    .forEach(field -> query.put(field.getName(), field.getValues()));
        } catch (RuntimeException e) {
            throw new IllegalArgumentException("the query is not percent-encoded UTF-8", e);
        }
        return query;
    }

    private static Reply problemOf(Throwable fault) {
        if (fault instanceof ApiException problem) {
            return problem.reply();
        }
        if (fault instanceof RefusedException refused) {
            return ApiException.of(refused).reply();
        }
        if (fault instanceof EOFException) {
            return new ApiException(400, "INVALID", "the body is cut short, or its chunks are malformed").reply();
        }
        if (fault instanceof IllegalArgumentException) {
            return new ApiException(400, "INVALID", String.valueOf(fault.getMessage())).reply();
        }
        // The message might say who is listened to.
        LOG.warn(
                "A request failed with {} at {}",
                fault.getClass().getName(),
                Stream.of(fault.getStackTrace()).limit(5).toList());
        return new ApiException(500, "FAILED", "an internal error; the switch's log has more").reply();
    }

    private static void send(Reply reply, Response response) throws IOException {
        putHeaders(reply, response);
        Reply.Streamed stream = reply.stream();
        if (stream == null) {
            Content.Sink.write(response, true, reply.body().duplicate());
            return;
        }
        // It is closed only when it is whole, so that a client cannot take half an export for all of it.
        Writer out = new BufferedWriter(new OutputStreamWriter(Content.Sink.asOutputStream(response), UTF_8));
        stream.writeTo(out);
        out.close();
    }

    private static void putHeaders(Reply reply, Response response) {
        response.setStatus(reply.status());
        response.getHeaders().put("Cache-Control", "no-store").put("X-Content-Type-Options", "nosniff");
        if (!reply.mediaType().isEmpty()) {
            response.getHeaders().put("Content-Type", reply.mediaType());
        }
        reply.headers().forEach(response.getHeaders()::put);
    }
}
