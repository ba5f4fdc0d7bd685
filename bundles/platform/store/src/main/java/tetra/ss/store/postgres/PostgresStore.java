package tetra.ss.store.postgres;

import java.security.SecureRandom;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import tetra.ss.api.request.RefusedException;
import tetra.ss.store.sql.Database;
import tetra.ss.store.sql.SqlStore;

/** One node's hold on a store that several share. */
public final class PostgresStore extends SqlStore {
    public static final int DEFAULT_TIMEOUT_MILLIS = 2_000;
    public static final int MIN_TIMEOUT_MILLIS = 500;
    public static final int MAX_TIMEOUT_MILLIS = 60_000;

    /** How long the database may be silent before it counts as down, unless set otherwise. */
    public static final Duration DEFAULT_TIMEOUT = Duration.ofMillis(DEFAULT_TIMEOUT_MILLIS);

    private static final Pattern NODE = Pattern.compile("[A-Za-z0-9][A-Za-z0-9.-]{0,31}");
    /** SQLSTATE for no connection, too many, a server that is starting or stopping, and a lock that is held. */
    private static final Pattern PASSING = Pattern.compile("08(?!004)...|53300|57P0.|55P03");

    private final AtomicReference<Duration> timeout;

    /** The store could not be opened. */
    public static final class NotOpened extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        private final boolean passing;

        private NotOpened(String message, boolean passing) {
            super(message);
            this.passing = passing;
        }

        /** Tells whether the cause may go away with no change to the settings or the database's contents. */
        public boolean mayPass() {
            return passing;
        }
    }

    /**
     * Connects, makes the tables if there are none, and reads them. From then on it reconnects by itself.
     *
     * @throws IllegalArgumentException for a bad name or time-out
     * @throws NotOpened naming the database and the cause
     */
    public PostgresStore(PostgresUrl url, String node, Duration timeout) {
        this(url, node, new AtomicReference<>(checked(timeout)));
    }

    private PostgresStore(PostgresUrl url, String node, AtomicReference<Duration> timeout) {
        super(open(url, node, timeout::get), node);
        this.timeout = timeout;
    }

    /** Changes the time-out. No session is closed: each takes it before its next statement. */
    public void setTimeout(Duration changed) {
        timeout.set(checked(changed));
    }

    /** Throws {@link IllegalArgumentException} for a text that cannot be a node's name. */
    public static void checkName(String node) {
        if (!NODE.matcher(node).matches()) {
            throw new IllegalArgumentException("a node's name is 1 to 32 letters, digits, dots and hyphens");
        }
    }

    private static Duration checked(Duration timeout) {
        if (timeout.toMillis() < MIN_TIMEOUT_MILLIS || timeout.toMillis() > MAX_TIMEOUT_MILLIS) {
            throw new IllegalArgumentException(
                    "the store's time-out is " + MIN_TIMEOUT_MILLIS + " to " + MAX_TIMEOUT_MILLIS + " ms");
        }
        return timeout;
    }

    private static Database open(PostgresUrl url, String node, Supplier<Duration> timeout) {
        checkName(node);
        String application = "tetra-ss " + node + " " + HexFormat.of().toHexDigits(new SecureRandom().nextLong());
        try {
            return new PostgresDatabase(new PostgresLink.Identity(url, node, application, timeout));
        } catch (SQLException | RefusedException e) {
            boolean passing = !(e instanceof SQLException failure)
                    || PASSING.matcher(String.valueOf(failure.getSQLState())).matches();
            throw new NotOpened("cannot use the store " + url + ": " + url.describe(e), passing);
        }
    }
}
