package tetra.ss.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import tetra.ss.bench.national.CallPath;
import tetra.ss.bench.national.Installed;
import tetra.ss.bench.national.Population;

/** Data folders with 100,000 users. Several suites need one, so each kind is filled once and then copied. */
final class FilledFolders {
    private record Kind(Path home, Installed services) {}

    private static final Map<Kind, Path> FILLED = new HashMap<>();

    private FilledFolders() {}

    /** Returns a new folder of those forks, filled by their distribution. */
    static Path copyFor(Forks forks, Installed services) throws IOException, InterruptedException {
        Kind kind = new Kind(forks.home(), services);
        Path original = FILLED.get(kind);
        if (original == null) {
            original = fill(kind);
            FILLED.put(kind, original);
        }
        Path copy = forks.folder("few");
        try (Stream<Path> files = Files.walk(original)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, copy.resolve(original.relativize(file)));
            }
        }
        return copy;
    }

    private static Path fill(Kind kind) throws IOException, InterruptedException {
        Forks forks = new Forks(Forks.UNTOUCHED, kind.home());
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                forks.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }));
        Path folder = forks.folder("data");
        forks.run(Population.class, folder, CallPath.FEW, kind.services());
        return folder;
    }
}
