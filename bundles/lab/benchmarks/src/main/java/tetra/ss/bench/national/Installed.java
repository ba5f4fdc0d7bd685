package tetra.ss.bench.national;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The services that a benchmark's switch has. */
public enum Installed {
    /** Those of release 0.1.0. */
    FIRST_FOUR,
    ALL;

    List<String> names() throws IOException {
        if (this == FIRST_FOUR) {
            return List.of("tpi", "as", "al", "dl");
        }
        try (Stream<Path> jars = Files.list(FelixSwitch.HOME.resolve("services"))) {
            return jars.map(jar -> jar.getFileName().toString().replaceAll("^tetra\\.ss\\.|\\.jar$", ""))
                    .sorted()
                    .toList();
        }
    }
}
