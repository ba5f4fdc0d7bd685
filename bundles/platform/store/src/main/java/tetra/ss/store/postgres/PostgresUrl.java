package tetra.ss.store.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.postgresql.PGProperty;
import org.postgresql.ds.PGSimpleDataSource;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Snapshot;
import tetra.ss.store.sql.SqlSnapshot;

/**
 * Where a PostgreSQL store is. The driver logs and quotes a URL that it dislikes, so it gets the parameters one by one,
 * and the password is in nothing that this class says or throws.
 */
public final class PostgresUrl {
    private static final String HOST = "(?:[\\w.-]+|\\[[0-9a-fA-F:.]+])(?::[1-9]\\d{0,4})?";
    private static final Pattern PLACE = Pattern.compile(
            "jdbc:postgresql://" + HOST + "(?:," + HOST + "){0,15}/(?:[\\w.+-]|%[0-9a-fA-F]{2}){1,200}");
    private static final Pattern STRAY_PASSWORD = Pattern.compile("(?i)password\\s*=");

    private final String place;
    private final Map<PGProperty, String> parameters = new EnumMap<>(PGProperty.class);

    /** Throws {@link IllegalArgumentException}, quoting none of it, if the text is not such a URL. */
    public PostgresUrl(String url) {
        String[] parts = url.strip().split("\\?", 2);
        place = parts[0];
        if (!PLACE.matcher(place).matches()) {
            throw malformed("it is written jdbc:postgresql://HOST:PORT/DATABASE?user=NAME&password=SECRET");
        }
        String[] given = parts.length == 1 || parts[1].isEmpty() ? new String[0] : parts[1].split("&");
        for (int at = 0; at < given.length; at++) {
            String[] pair = given[at].split("=", 2);
            PGProperty property = PGProperty.forName(pair[0]);
            if (property == null) {
                throw malformed(
                        "the driver does not know its parameter number " + (at + 1) + "; write & in a value as %26");
            }
            parameters.put(property, pair.length == 1 ? "" : decode(pair[1]));
        }
        parameters.forEach((property, value) -> {
            if (!isSecret(property) && STRAY_PASSWORD.matcher(value).find()) {
                throw malformed("its parameters are separated by &");
            }
        });
        source();
    }

    /** Tells a URL, even a mistyped one, from the name of a file. */
    public static boolean resembles(String text) {
        return text.matches("(?is)\\s*(jdbc:|postgres(ql)?:).*");
    }

    /** Opens a view of a store, which may be in use; throws {@link RefusedException} if it cannot be read. */
    public Snapshot snapshot() {
        try {
            Connection view = openView(PostgresStore.DEFAULT_TIMEOUT.multipliedBy(PostgresLink.PATIENCE));
            try {
                PostgresSchema.check(view);
            } catch (SQLException e) {
                view.close();
                throw e;
            }
            return new SqlSnapshot(view);
        } catch (SQLException e) {
            throw new RefusedException(Refusal.FAILED, "cannot read the store " + this + ": " + describe(e));
        }
    }

    /** Returns the URL without its parameters. */
    @Override
    public String toString() {
        return place;
    }

    /** Opens a session that waits so long for any answer. */
    Connection connect(String application, Duration timeout) throws SQLException {
        PGSimpleDataSource source = source();
        int seconds = (int) timeout.plusMillis(999).toSeconds();
        source.setConnectTimeout(seconds);
        source.setSocketTimeout(seconds);
        source.setSslResponseTimeout((int) timeout.toMillis());
        source.setTcpKeepAlive(true);
        source.setApplicationName(application);
        // The server's detail quotes rows, which may say who is listened to.
        source.setLogServerErrorDetail(false);
        Connection connection = source.getConnection();
        try (Statement sql = connection.createStatement()) {
            // Every query goes by a key, and a plan that was made while a table was small must not scan it later.
            // A warning is the only sign that the wait for a standby was cancelled.
            // Keep-alives end a dead machine's sessions, and stop a firewall from forgetting an idle one.
            sql.execute(
                    "SET enable_seqscan = off; SET enable_sort = off; SET jit = off; SET idle_session_timeout = 0;"
                            + " SET client_min_messages = warning;"
                            + " SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3;"
                            + " SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'");
            return connection;
        } catch (SQLException e) {
            connection.abort(Runnable::run);
            throw e;
        }
    }

    Connection openView(Duration timeout) throws SQLException {
        Connection view = connect("tetra-ss snapshot", timeout);
        view.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        view.setReadOnly(true);
        view.setAutoCommit(false);
        return view;
    }

    /** Returns a failure as one line that is fit to show. */
    String describe(Throwable failure) {
        String text = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        if (failure.getCause() instanceof IOException cause) {
            text += " (" + cause + ")";
        }
        for (Map.Entry<PGProperty, String> parameter : parameters.entrySet()) {
            if (isSecret(parameter.getKey()) && !parameter.getValue().isEmpty()) {
                text = text.replace(parameter.getValue(), "***");
            }
        }
        return text.replaceAll("\\s*\\p{Cntrl}+\\s*", " ");
    }

    /** DriverManager does not see a bundle's driver. */
    private PGSimpleDataSource source() {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(place);
        if (place.contains(",")) {
            source.setTargetServerType("primary");
        }
        parameters.forEach(source::setProperty);
        return source;
    }

    private static boolean isSecret(PGProperty property) {
        return property == PGProperty.PASSWORD || property == PGProperty.SSL_PASSWORD;
    }

    private static String decode(String value) {
        if (!value.replaceAll("%[0-9a-fA-F]{2}", "").contains("%")) {
            return URLDecoder.decode(value, UTF_8);
        }
        throw malformed("write % in a value as %25");
    }

    private static IllegalArgumentException malformed(String advice) {
        return new IllegalArgumentException("the store's URL cannot be used: " + advice);
    }
}
