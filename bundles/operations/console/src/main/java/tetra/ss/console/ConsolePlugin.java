package tetra.ss.console;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.Servlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.felix.webconsole.servlet.AbstractServlet;
import org.apache.felix.webconsole.servlet.ServletConstants;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.Person;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.console.access.LoginCheck;
import tetra.ss.console.view.AuditView;
import tetra.ss.console.view.ListeningView;
import tetra.ss.console.view.MapView;
import tetra.ss.console.view.MissingProviderException;
import tetra.ss.console.view.PageRequest;
import tetra.ss.console.view.ServicesView;
import tetra.ss.console.view.SessionsView;
import tetra.ss.console.view.SubscriberView;

/**
 * Serves the page's files and the JSON that it reads. It changes nothing. The page is a document of its own, without
 * the Web Console's frame, whose inline scripts would rule out a strict content security policy.
 */
@Component(
        service = Servlet.class,
        property = {
            ServletConstants.PLUGIN_LABEL + "=" + LoginCheck.LABEL,
            ServletConstants.PLUGIN_TITLE + "=Supplementary services",
            ServletConstants.PLUGIN_CATEGORY + "=TETRA"
        })
public final class ConsolePlugin extends AbstractServlet {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(ConsolePlugin.class);

    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'; trusted-types 'none'";
    private static final Pattern FILE = Pattern.compile("/[a-z-]+\\.(html|js|css|svg)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");
    private static final Map<String, Function<PageRequest, Object>> VIEWS = Map.of(
            "/api/services", ServicesView::of,
            "/api/sites", MapView::sites,
            "/api/named-areas", MapView::namedAreas,
            "/api/areas", MapView::numberedAreas,
            "/api/map/named-areas", MapView::drawNamedAreas,
            "/api/map/areas", MapView::drawAreas,
            "/api/listening", ListeningView::of,
            "/api/subscriber", SubscriberView::of,
            "/api/past-listening", SessionsView::of,
            "/api/audit", AuditView::of);

    /** Who is logged in. */
    record Session(String name, String identity, String role) {}

    /** Why there is no answer: {@code kind} is for the page, and {@code message} for its reader. */
    record Problem(Object kind, String message) {}

    private final transient BundleContext bundle;
    private final transient TraceStream traces = new TraceStream();

    @Activate
    public ConsolePlugin(BundleContext bundle) {
        this.bundle = bundle;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setHeader("Content-Security-Policy", POLICY);
        String path = request.getPathInfo().substring(1 + LoginCheck.LABEL.length());
        if (!(request.getAttribute(LoginCheck.IDENTITY) instanceof String identity)) {
            refuse(
                    response,
                    HttpServletResponse.SC_FORBIDDEN,
                    Refusal.NOT_AUTHORIZED,
                    "This page needs a tetra-ss login.");
        } else if (!request.getMethod().equals("GET")) {
            response.setHeader("Allow", "GET");
            refuse(response, HttpServletResponse.SC_METHOD_NOT_ALLOWED, Refusal.INVALID, "This page only reads.");
        } else if (path.isEmpty()) {
            // The page names its files relative to itself.
            response.setHeader("Location", LoginCheck.LABEL + "/");
            response.setStatus(HttpServletResponse.SC_FOUND);
        } else if (path.equals("/api/session")) {
            Session session = new Session((String) request.getAttribute(LoginCheck.NAME), identity, (String)
                    request.getAttribute(LoginCheck.ROLE));
            send(response, HttpServletResponse.SC_OK, "application/json", Json.of(session));
        } else if (VIEWS.containsKey(path) || path.equals("/api/trace")) {
            try (Registry registry = new Registry(bundle)) {
                sendView(path, new PageRequest(registry, identity, request::getParameter), request, response);
            }
        } else {
            sendFile(path.equals("/") ? "/index.html" : path, response);
        }
    }

    private void sendView(
            String path, PageRequest pageRequest, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        try {
            Function<PageRequest, Object> view = VIEWS.get(path);
            if (view == null) {
                traces.send(pageRequest, (BooleanSupplier) request.getAttribute(LoginCheck.LOGIN_HOLDS), response);
            } else {
                Person person = Person.of(Person.CONSOLE, (String) request.getAttribute(LoginCheck.NAME));
                Object shown = new Acting(person, "GET " + path).call(() -> view.apply(pageRequest));
                send(response, HttpServletResponse.SC_OK, "application/json", Json.of(shown));
            }
        } catch (MissingProviderException e) {
            refuse(response, HttpServletResponse.SC_SERVICE_UNAVAILABLE, "away", e.getMessage());
        } catch (RefusedException e) {
            int status = switch (e.reason()) {
                case NOT_AUTHORIZED, NOT_LICENSED -> HttpServletResponse.SC_FORBIDDEN;
                case INVALID, RANGE_NOT_SUPPORTED -> HttpServletResponse.SC_BAD_REQUEST;
                default -> HttpServletResponse.SC_SERVICE_UNAVAILABLE;
            };
            refuse(response, status, e.reason(), e.getMessage());
        } catch (RuntimeException | LinkageError e) {
            // Without its message, which might name someone who is listened to.
            LOG.warn(
                    "Console: a view failed with {} at {}",
                    e.getClass().getName(),
                    Stream.of(e.getStackTrace()).limit(3).toList());
            refuse(
                    response,
                    HttpServletResponse.SC_INTERNAL_SERVER_ERROR,
                    Refusal.FAILED,
                    "A bundle failed to answer. See the log.");
        }
    }

    private static void sendFile(String path, HttpServletResponse response) throws IOException {
        Matcher file = FILE.matcher(path);
        try (InputStream content = file.matches() ? ConsolePlugin.class.getResourceAsStream("/page" + path) : null) {
            if (content == null) {
                refuse(response, HttpServletResponse.SC_NOT_FOUND, Refusal.INVALID, "There is no such page.");
            } else {
                send(
                        response,
                        HttpServletResponse.SC_OK,
                        requireNonNull(TYPES.get(file.group(1))),
                        content.readAllBytes());
            }
        }
    }

    private static void refuse(HttpServletResponse response, int status, Object kind, @Nullable String message)
            throws IOException {
        // A trace that fails midway just ends. The page asks again, and is told why.
        if (!response.isCommitted()) {
            send(response, status, "application/json", Json.of(new Problem(kind, String.valueOf(message))));
        }
    }

    private static void send(HttpServletResponse response, int status, String type, byte[] body) throws IOException {
        response.setStatus(status);
        response.setContentType(type + ";charset=utf-8");
        response.setContentLength(body.length);
        response.getOutputStream().write(body);
    }
}
