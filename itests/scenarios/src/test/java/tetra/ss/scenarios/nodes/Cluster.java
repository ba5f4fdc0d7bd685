package tetra.ss.scenarios.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;
import tetra.ss.lab.network.SparePorts;

/** A throwaway PostgreSQL server on a free loopback port, which a test has to itself, or shares by schema. */
final class Cluster implements AutoCloseable {
    static final String PASSWORD = "s3cret-" + UUID.randomUUID();

    private static final boolean ROOT = System.getProperty("user.name").equals("root");
    private static final AtomicInteger SCHEMAS = new AtomicInteger();
    private static Cluster shared;

    private final Path programs = programs();
    private final Path folder = Files.createTempDirectory("tetra-ss-postgres");
    private final int port = SparePorts.next();

    private Cluster() throws IOException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        Path password = Files.writeString(folder.resolve("password"), PASSWORD);
        if (ROOT) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
            Files.setOwner(password, Files.getOwner(folder));
        }
    }

    /** Starts a server for one test. */
    static Cluster primary() throws IOException {
        Cluster cluster = new Cluster();
        cluster.initialise();
        cluster.configureAndStart();
        return cluster;
    }

    /** Starts a streaming standby of this server, which waits for no standby of its own once it is promoted. */
    Cluster standby() throws IOException {
        Cluster standby = new Cluster();
        standby.run("pg_basebackup", "-D", "data", "-R", "--no-sync", "-c", "fast", "-d", login());
        standby.configureAndStart();
        return standby;
    }

    void promote() throws IOException {
        run("pg_ctl", "-D", "data", "-w", "promote");
    }

    /** Dumps the schema of a URL from {@link #newStore}, and returns the dump's name. */
    String dump(String url) throws IOException {
        String schema = url.replaceFirst(".*currentSchema=", "");
        run("pg_dump", "-Fc", "-n", schema, "-f", schema + ".dump", "-d", login());
        return schema + ".dump";
    }

    void restore(String dump) throws IOException {
        run("pg_restore", "--clean", "--single-transaction", "-d", login(), dump);
    }

    String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=tetra&password=" + PASSWORD;
    }

    private String login() {
        return "host=127.0.0.1 port=" + port + " dbname=postgres user=tetra password=" + PASSWORD;
    }

    private void initialise() throws IOException {
        run(
                "initdb",
                "-D",
                "data",
                "-U",
                "tetra",
                "--pwfile=password",
                "-A",
                "scram-sha-256",
                "-E",
                "UTF8",
                "--no-locale",
                "--no-sync");
    }

    private void configureAndStart() throws IOException {
        // The tests end processes, never the machine, so the server need not sync.
        Files.writeString(
                folder.resolve("data/postgresql.conf"),
                "listen_addresses = '127.0.0.1'\nunix_socket_directories = ''\nfsync = off\nport = " + port + "\n",
                StandardOpenOption.APPEND);
        start();
    }

    static synchronized Cluster shared() {
        try {
            shared = shared == null ? primary() : shared;
            return shared;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns a file that gives the password to a client with PGPASSFILE. */
    Path passwordFile() throws IOException {
        Path file = Files.writeString(folder.resolve("pgpass"), "127.0.0.1:" + port + ":*:tetra:" + PASSWORD + "\n");
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    }

    int port() {
        return port;
    }

    /** Returns the URL of a new, empty schema. */
    String newStore() {
        String schema = "store" + SCHEMAS.incrementAndGet();
        String url = url() + "&currentSchema=" + schema;
        execute(url, "CREATE SCHEMA " + schema);
        return url;
    }

    static void execute(String url, String statements) {
        try (Connection connection = DriverManager.getConnection(url);
                Statement sql = connection.createStatement()) {
            sql.execute(statements);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    static long number(String url, String query) throws SQLException {
        return new BigDecimal(text(url, query)).longValue();
    }

    static String text(String url, String query) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement sql = connection.createStatement();
                ResultSet found = sql.executeQuery(query)) {
            assertThat(found.next()).isTrue();
            return found.getString(1);
        }
    }

    /** Crashes the server, and starts it again after the action. */
    void whileDown(Executable action) throws Throwable {
        crash();
        try {
            action.execute();
        } finally {
            start();
        }
    }

    void start() throws IOException {
        run("pg_ctl", "-D", "data", "-l", "log", "-w", "start");
    }

    void crash() throws IOException {
        run("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop");
    }

    @Override
    public void close() {
        if (!Files.exists(folder)) {
            return;
        }
        try {
            if (Files.exists(folder.resolve("data/postmaster.pid"))) {
                crash();
            }
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** PostgreSQL does not run as root. */
    private void run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(ROOT ? List.of("runuser", "-u", "postgres", "--") : List.of());
        command.add(programs.resolve(program).toString());
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.onExit().join().exitValue())
                .as("%s: %s", program, output)
                .isZero();
    }

    /** Where {@code -Dpostgres.bin} says, or else Debian's latest. */
    private static Path programs() throws IOException {
        String given = System.getProperty("postgres.bin");
        if (given != null) {
            return Path.of(given);
        }
        try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
            return versions.map(version -> version.resolve("bin"))
                    .filter(bin -> Files.exists(bin.resolve("initdb")))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
        }
    }
}
