package tetra.ss.cli.store;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tetra.ss.api.store.Store;
import tetra.ss.store.StoreMove;
import tetra.ss.store.postgres.PostgresCopy;
import tetra.ss.store.postgres.PostgresUrl;

/** {@code tetra-ss store move}. */
@Command(
        name = "move",
        description =
                "Copies an SQLite store into an unused PostgreSQL database, and checks the copy. The source is not changed.")
public final class MoveCommand implements Runnable {
    @Spec
    @Nullable
    CommandSpec spec;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    @Parameters(index = "0", paramLabel = "STORE", description = "The SQLite file, or the folder that holds store.db.")
    String source = "";

    @Parameters(
            index = "1",
            paramLabel = "URL",
            description = "jdbc:postgresql://HOST:PORT/DATABASE?user=NAME; the password may be in ~/.pgpass.")
    String target = "";

    @Override
    public void run() {
        if (PostgresUrl.resembles(source)) {
            throw new IllegalArgumentException("the SQLite store comes first, and then the URL");
        }
        PostgresUrl url = new PostgresUrl(target);
        Path given = Path.of(source);
        PostgresCopy.Contents moved = StoreMove.move(Files.isDirectory(given) ? given.resolve("store.db") : given, url);
        PrintWriter out = requireNonNull(spec).commandLine().getOut();
        out.println(
                "copied and verified " + moved.rows() + " rows and " + moved.records() + " journal records in " + url);
        out.println("Set store.url on every node. The audit chain so far belongs to node " + Store.SINGLE_NODE
                + "; keep its audit.key.");
    }
}
