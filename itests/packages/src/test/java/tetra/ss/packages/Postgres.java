package tetra.ss.packages;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** A throwaway PostgreSQL server on loopback. */
final class Postgres implements AutoCloseable {
    /** PostgreSQL does not run as root. */
    private static final boolean ROOT = System.getProperty("user.name").equals("root");

    private final Path folder = Files.createTempDirectory("tetra-ss-postgres");
    private final int port = Karaf.freePort();
    private final String password = UUID.randomUUID().toString();

    Postgres() throws Exception {
        Files.writeString(folder.resolve("password"), password);
        if (ROOT) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
        }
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
                "-N");
        run("pg_ctl", "-D", "data", "-l", "log", "-w", "-o", "-F -h 127.0.0.1 -k '' -p " + port, "start");
    }

    String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=tetra&password=" + password;
    }

    @Override
    public void close() throws IOException {
        try {
            run("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop");
        } catch (Exception e) {
            throw new IOException(e);
        }
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }

    private void run(String program, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(ROOT ? List.of("runuser", "-u", "postgres", "--") : List.of());
        command.add(programs().resolve(program).toString());
        command.addAll(List.of(arguments));
        Packages.run(folder, Map.of(), Packages.Typist.NOBODY, command.toArray(String[]::new));
    }

    /** Where {@code -Dpostgres.bin} says, or else Debian's latest. */
    private static Path programs() throws IOException {
        if (System.getProperty("postgres.bin") != null) {
            return Path.of(System.getProperty("postgres.bin"));
        }
        try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
            return versions.max(Comparator.naturalOrder()).orElseThrow().resolve("bin");
        }
    }
}
