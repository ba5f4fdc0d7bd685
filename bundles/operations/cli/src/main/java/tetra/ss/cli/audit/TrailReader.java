package tetra.ss.cli.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.function.Predicate;
import org.sqlite.SQLiteConfig;
import tetra.ss.codec.text.Printable;
import tetra.ss.store.SqliteDriver;

/** Reads a trail's lines from an export, or from a store, which may be in use and is not changed. */
final class TrailReader {
    private static final byte[] SQLITE = "SQLite format 3\0".getBytes(UTF_8);
    private static final int MAX_LINE_LENGTH = 1_000;

    private TrailReader() {}

    /** @param lines returns whether to go on */
    static void read(Path file, Predicate<String> lines) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IllegalArgumentException(Printable.escape(file.toString()) + ": no such file");
        }
        byte[] start;
        try (InputStream in = Files.newInputStream(file)) {
            start = in.readNBytes(SQLITE.length);
        }
        if (Arrays.equals(start, SQLITE)) {
            readStore(file, lines);
        } else {
            readExport(file, start.length > 1 && (start[0] & 0xFE) == 0xFE, lines);
        }
    }

    private static void readStore(Path file, Predicate<String> lines) {
        try {
            SqliteDriver.load();
        } catch (SqliteDriver.NotLoaded e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        try (Connection store = config.createConnection("jdbc:sqlite:" + file.toUri());
                Statement query = store.createStatement();
                ResultSet found =
                        query.executeQuery("SELECT body FROM ss_journal WHERE name = 'audit' ORDER BY number")) {
            boolean wanted = true;
            while (wanted && found.next()) {
                wanted = lines.test(found.getString(1));
            }
        } catch (SQLException e) {
            throw new IllegalArgumentException("cannot read the store " + file + ": " + e.getMessage(), e);
        }
    }

    /** Line ends, a byte-order mark and empty lines are not part of any record, so an editor or e-mail may change them. */
    private static void readExport(Path file, boolean utf16, Predicate<String> lines) throws IOException {
        try (Reader in = new BufferedReader(
                new InputStreamReader(Files.newInputStream(file), utf16 ? StandardCharsets.UTF_16 : UTF_8))) {
            StringBuilder line = new StringBuilder();
            int next;
            do {
                next = in.read();
                if (next >= 0 && next != '\n' && next != '\r' && line.length() <= MAX_LINE_LENGTH) {
                    line.append((char) next);
                    continue;
                }
                String text = line.toString().replaceFirst("^\uFEFF", "").stripTrailing();
                if (!text.isEmpty() && !lines.test(text)) {
                    return;
                }
                line.setLength(0);
            } while (next >= 0);
        }
    }
}
