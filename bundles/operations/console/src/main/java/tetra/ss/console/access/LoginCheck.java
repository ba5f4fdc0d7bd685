package tetra.ss.console.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.felix.webconsole.spi.SecurityProvider;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.request.RefusedException;

/**
 * Stands before every page of the Web Console, Felix's own too. The guards are in the security provider, and not in a
 * filter, because the console withdraws itself whenever the provider is away. Thread-safe.
 */
public final class LoginCheck implements SecurityProvider {
    /** The TETRA page's place in the Web Console. */
    public static final String LABEL = "tetra-ss";

    /** The request attribute with the login's name. These are strings, since two versions of this bundle may overlap. */
    public static final String NAME = "tetra.ss.console.name";

    public static final String IDENTITY = "tetra.ss.console.identity";
    public static final String ROLE = "tetra.ss.console.role";

    /** The attribute with a {@link BooleanSupplier}, for long responses: false after a log-out, or a change of logins. */
    public static final String LOGIN_HOLDS = "tetra.ss.console.loginHolds";

    /** The header with a token of {@link PageSessions}, in requests and responses. */
    private static final String SESSION = "Tetra-Session";

    /** Where a page goes when its login has ended. It needs no login, so the browser asks for none. */
    private static final String LOGGED_OUT = "/" + LABEL + "/logged-out";

    private static final String CHALLENGE = "Basic realm=\"tetra-ss\", charset=\"UTF-8\"";
    private static final int TOO_MANY_REQUESTS = 429;

    private static final Map<String, String> HEADERS = Map.of(
            // Felix's own pages have inline scripts and use eval. The TETRA page replaces this with a strict policy.
            "Content-Security-Policy",
            "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; style-src 'self' 'unsafe-inline';"
                    + " img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self';"
                    + " frame-ancestors 'none'",
            "X-Frame-Options",
            "DENY",
            "X-Content-Type-Options",
            "nosniff",
            "Referrer-Policy",
            "same-origin",
            "Cross-Origin-Opener-Policy",
            "same-origin",
            "Cross-Origin-Resource-Policy",
            "same-origin",
            "Cache-Control",
            "no-store");

    private volatile SameOrigin sameOrigin = new SameOrigin(List.of());
    private volatile Logins logins = new Logins(List.of());

    private final PageSessions sessions = new PageSessions(System::nanoTime);
    private final LoginRecords records;

    LoginCheck(LoginRecords records) {
        this.records = records;
    }

    void admit(Logins allowed, SameOrigin from) {
        logins = allowed;
        sameOrigin = from;
        sessions.keepOnly(allowed);
    }

    void shut() {
        logins = new Logins(List.of());
    }

    @Override
    public @Nullable Object authenticate(HttpServletRequest request, HttpServletResponse response) {
        HEADERS.forEach(response::setHeader);
        Optional<String> objection = sameOrigin.objection(request.getMethod(), request::getHeader);
        if (objection.isPresent()) {
            answer(response, HttpServletResponse.SC_FORBIDDEN, objection.get());
            return null;
        }
        if (LOGGED_OUT.equals(request.getPathInfo())) {
            answerLoggedOut(request, response, HttpServletResponse.SC_OK);
            return null;
        }
        if (sessions.hasEnded(request.getHeader(SESSION))) {
            // Not a challenge, which would open a login dialog in every tab.
            String problem = "{\"kind\":\"logged out\",\"message\":\"Log in again.\"}";
            answer(response, HttpServletResponse.SC_FORBIDDEN, "application/json", problem);
            return null;
        }
        Logins checked = logins;
        Login login;
        try {
            login = checked.check(request.getHeader("Authorization")).orElse(null);
        } catch (RefusedException busy) {
            answer(response, TOO_MANY_REQUESTS, String.valueOf(busy.getMessage()));
            return null;
        }
        if (login == null) {
            // A browser first asks without credentials, which is no attempt.
            Logins.nameIn(request.getHeader("Authorization"))
                    .ifPresent(name -> records.failed(name, request.getRemoteAddr()));
            challenge(request, response);
            return null;
        }
        if (!letsIn(login, request, response)) {
            return null;
        }
        String name = login.name();
        String token = sessions.tokenOf(login);
        response.setHeader(SESSION, token);
        request.setAttribute(LOGIN_HOLDS, (BooleanSupplier) () -> logins == checked && sessions.isOpen(name, token));
        if (!Set.of("GET", "HEAD").contains(request.getMethod())) {
            records.changing(login, request.getMethod() + " " + request.getPathInfo());
        }
        return name;
    }

    /** Only administrators get as far as a page that asks. */
    @Override
    public boolean authorize(Object user, String role) {
        return true;
    }

    /** A browser forgets credentials that have been refused. It then asks for new ones, and brings them here. */
    @Override
    public void logout(HttpServletRequest request, HttpServletResponse response) {
        if (sessions.endedBeforeTyping(request.getParameter("session"))) {
            redirectToPage(request, response);
        } else {
            sessions.end(String.valueOf(request.getAttribute(NAME)));
            challenge(request, response);
        }
    }

    private static boolean letsIn(Login login, HttpServletRequest request, HttpServletResponse response) {
        // The path that the Web Console dispatches on: decoded, and without dot segments.
        String path = Objects.toString(request.getPathInfo(), "");
        if (path.isEmpty() || path.equals("/")) {
            redirectToPage(request, response);
            return false;
        }
        if (login.role() != Login.Role.ADMIN
                && !(path + "/").startsWith("/" + LABEL + "/")
                && !path.equals("/logout")) {
            answer(response, HttpServletResponse.SC_FORBIDDEN, "This login reaches only the TETRA page.");
            return false;
        }
        request.setAttribute(NAME, login.name());
        request.setAttribute(IDENTITY, login.identity());
        request.setAttribute(ROLE, login.role().toString());
        return true;
    }

    private static String pageOf(HttpServletRequest request) {
        return request.getContextPath() + request.getServletPath() + "/" + LABEL;
    }

    private static void redirectToPage(HttpServletRequest request, HttpServletResponse response) {
        response.setHeader("Location", pageOf(request));
        answer(response, HttpServletResponse.SC_FOUND, "See the TETRA page.");
    }

    private static void challenge(HttpServletRequest request, HttpServletResponse response) {
        response.setHeader("WWW-Authenticate", CHALLENGE);
        answerLoggedOut(request, response, HttpServletResponse.SC_UNAUTHORIZED);
    }

    private static void answerLoggedOut(HttpServletRequest request, HttpServletResponse response, int status) {
        answer(response, status, "text/html", """
                <!doctype html>
                <html lang="en">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>Logged out · tetra-ss</title>
                <link rel="icon" href="data:,">
                <style>html { color-scheme: light dark; margin-top: 20vh; font: 16px system-ui, sans-serif; text-align: center }</style>
                <h1>You are logged out</h1>
                <p><a href="%s/">Log in to the tetra-ss console</a>""".formatted(pageOf(request)));
    }

    static void answer(HttpServletResponse response, int status, String text) {
        answer(response, status, "text/plain", text);
    }

    private static void answer(HttpServletResponse response, int status, String type, String text) {
        byte[] body = (text + "\n").getBytes(UTF_8);
        response.setStatus(status);
        response.setContentType(type + ";charset=utf-8");
        response.setContentLength(body.length);
        try {
            response.getOutputStream().write(body);
            response.flushBuffer();
        } catch (IOException expected) {
            // The client has gone.
        }
    }
}
