package tetra.ss.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Snapshot;
import tetra.ss.store.postgres.PostgresCopy;
import tetra.ss.store.postgres.PostgresUrl;
import tetra.ss.store.sql.SqlSnapshot;

/** Copies an SQLite store into an unused PostgreSQL database, all or nothing. */
public final class StoreMove {
    private StoreMove() {}

    /** Throws {@link IllegalArgumentException}, naming the cause, if either store is in use or cannot be used. */
    public static PostgresCopy.Contents move(Path source, PostgresUrl target) {
        Path path = source.toAbsolutePath();
        if (!Files.isRegularFile(path)) {
            throw new IllegalArgumentException("cannot move the store " + path + ": no such file");
        }
        try (SqliteFile file = SqliteFile.claim(path);
                Snapshot from = new SqlSnapshot(file.openView())) {
            return PostgresCopy.copy(from, target);
        } catch (IOException | SQLException | RefusedException | SqliteDriver.NotLoaded e) {
            throw new IllegalArgumentException("cannot move the store " + path + ": " + e.getMessage(), e);
        }
    }
}
