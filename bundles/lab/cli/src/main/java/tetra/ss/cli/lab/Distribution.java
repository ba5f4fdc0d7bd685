package tetra.ss.cli.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The bundles that were shipped with this command. */
record Distribution(List<Path> base, SortedMap<String, Path> services) {
    private static final String PREFIX = "tetra.ss.";

    /** Reads the folder that the launcher names. */
    static Distribution find() throws IOException {
        Path home = home();
        SortedMap<String, Path> services = new TreeMap<>();
        for (Path jar : jars(home.resolve("services"))) {
            services.put(jar.getFileName().toString().replace(PREFIX, "").replace(".jar", ""), jar);
        }
        return new Distribution(jars(home.resolve("bundles")), services);
    }

    static Path home() throws IOException {
        return Path.of(System.getProperty("tetra.ss.home", ".")).toRealPath();
    }

    static boolean isOurs(Path jar) {
        return jar.getFileName().toString().startsWith(PREFIX);
    }

    static List<Path> jars(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        }
    }
}
