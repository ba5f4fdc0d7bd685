package tetra.ss.store.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Snapshot;
import tetra.ss.store.sql.Part;
import tetra.ss.store.sql.SqlSnapshot;

/** Copies a store into an unused PostgreSQL database, all or nothing. */
public final class PostgresCopy {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    /**
     * What a store holds.
     *
     * @param digest SHA-256 of every name, key and value, in order
     */
    public record Contents(long rows, long records, String digest) {}

    /** Carries a failure out of a visitor. */
    private static final class Failed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Failed(SQLException cause) {
            super(cause.getMessage(), cause);
        }
    }

    private PostgresCopy() {}

    /** Throws {@link IllegalArgumentException}, naming the cause, if the target is in use or cannot be used. */
    @SuppressWarnings("UnusedException") // the cause could show the password
    public static Contents copy(Snapshot from, PostgresUrl target) {
        try (Connection to = target.connect("tetra-ss move", TIMEOUT)) {
            PostgresSchema.prepare(to);
            to.setAutoCommit(false);
            refuseIfUsed(to);
            PostgresLink.execute(to, "SET lock_timeout = '10s'; LOCK TABLE ss_row, ss_journal IN EXCLUSIVE MODE");
            refuseIfUsed(to);
            insert(from, to);
            Contents given = contentsOf(from);
            if (!contentsOf(new SqlSnapshot(to)).equals(given)) {
                throw new SQLException("what was read back differs from the source, so nothing was kept");
            }
            // A revision is left out, so that a node that started meanwhile reads the tables again.
            PostgresLink.execute(
                    to,
                    "UPDATE ss_head SET revision = revision + 2;"
                            + " INSERT INTO ss_commit SELECT revision, gen_random_uuid(), 0 FROM ss_head; ANALYZE ss_row, ss_journal");
            commit(to, target);
            return given;
        } catch (SQLException | Failed | RefusedException e) {
            throw new IllegalArgumentException("cannot move the store to " + target + ": " + target.describe(e));
        }
    }

    private static void commit(Connection to, PostgresUrl target) throws SQLException {
        try {
            to.clearWarnings();
            to.commit();
        } catch (SQLException e) {
            throw new SQLException(target.describe(e) + "; the copy may or may not have been made", e);
        }
        if (to.getWarnings() != null) {
            throw new SQLException("the copy is on the primary, but no standby has confirmed it");
        }
    }

    private static void refuseIfUsed(Connection to) throws SQLException {
        if (PostgresSchema.number(to, "SELECT count(*)" + PostgresLink.LOCKS) > 0) {
            throw new SQLException("it is in use: a node is connected to it");
        }
        if (PostgresSchema.number(
                        to, "SELECT (EXISTS (SELECT FROM ss_row) OR EXISTS (SELECT FROM ss_journal))::integer")
                > 0) {
            throw new SQLException("it is in use: it holds a store already");
        }
    }

    private static void insert(Snapshot from, Connection to) throws SQLException {
        Part.Cutter rows = new Part.Cutter(part -> {
            try (PreparedStatement put =
                    to.prepareStatement("INSERT INTO ss_row SELECT ?, unnest(?::bigint[]), unnest(?::bytea[])")) {
                part.bind(put);
                put.execute();
            }
        });
        from.tableNames().forEach(name -> from.rows(name, (key, value) -> add(rows, name, key, value)));
        rows.flush();
        Part.Cutter records = new Part.Cutter(part -> part.appendTo(to));
        from.journalNames()
                .forEach(
                        name -> from.records(name, (number, text) -> add(records, name, number, text.getBytes(UTF_8))));
        records.flush();
    }

    private static void add(Part.Cutter cutter, String name, long key, byte[] value) {
        try {
            cutter.add(name, key, value);
        } catch (SQLException e) {
            throw new Failed(e);
        }
    }

    private static Contents contentsOf(Snapshot store) {
        MessageDigest digest;
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
        AtomicLong rows = new AtomicLong();
        AtomicLong records = new AtomicLong();
        for (String name : store.tableNames()) {
            update(digest, rows.get(), name.getBytes(UTF_8));
            store.rows(name, (key, value) -> {
                rows.incrementAndGet();
                update(digest, key, value);
            });
        }
        for (String name : store.journalNames()) {
            update(digest, records.get(), name.getBytes(UTF_8));
            store.records(name, (number, text) -> {
                records.incrementAndGet();
                update(digest, number, text.getBytes(UTF_8));
            });
        }
        return new Contents(rows.get(), records.get(), HexFormat.of().formatHex(digest.digest()));
    }

    private static void update(MessageDigest digest, long key, byte[] value) {
        digest.update(ByteBuffer.allocate(Long.BYTES + Integer.BYTES)
                .putLong(key)
                .putInt(value.length)
                .array());
        digest.update(value);
    }
}
