package tetra.ss.bench.national;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gives one processor to the calling thread and core's thread, and the others to the rest of this JVM, until it is
 * closed. Needs Linux, {@code taskset} and two processors.
 */
final class OwnCore implements AutoCloseable {
    private static final Path THREADS = Path.of("/proc/self/task");
    private static final Path TASKSET = Path.of("/usr/bin/taskset");
    private static final String ALLOWED = "Cpus_allowed_list:";
    private static final String CORE_THREAD = "tetra-ss core";

    private final List<String> processors;

    private OwnCore(List<String> processors) {
        this.processors = processors;
    }

    /** Returns nothing where threads cannot be pinned. */
    static Optional<OwnCore> find() throws IOException {
        if (!Files.isExecutable(TASKSET) || !Files.isDirectory(THREADS)) {
            return Optional.empty();
        }
        List<String> processors = Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith(ALLOWED))
                .flatMap(line ->
                        Stream.of(line.substring(ALLOWED.length()).strip().split(",")))
                .flatMap(OwnCore::numbersIn)
                .toList();
        return processors.size() < 2 ? Optional.empty() : Optional.of(new OwnCore(processors));
    }

    void take() throws IOException {
        Path caller = Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName();
        int onCallPath = 0;
        for (Path thread : threads()) {
            if (thread.getFileName().equals(caller) || isCore(thread)) {
                onCallPath += confine(thread, processors.subList(0, 1)) ? 1 : 0;
            } else {
                confine(thread, processors.subList(1, processors.size()));
            }
        }
        Figures.check(onCallPath == 2, "pinned " + onCallPath + " threads of the call path, not 2");
    }

    @Override
    public void close() throws IOException {
        for (Path thread : threads()) {
            confine(thread, processors);
        }
    }

    private static Stream<String> numbersIn(String range) {
        String[] ends = range.split("-", -1);
        return IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
                .mapToObj(Integer::toString);
    }

    private static List<Path> threads() throws IOException {
        try (Stream<Path> threads = Files.list(THREADS)) {
            return threads.toList();
        }
    }

    private static boolean isCore(Path thread) throws IOException {
        try {
            return Files.readString(thread.resolve("comm")).strip().equals(CORE_THREAD);
        } catch (NoSuchFileException ended) {
            return false;
        }
    }

    /** Fails for a thread that has ended since it was listed. */
    private static boolean confine(Path thread, List<String> to) throws IOException {
        return new ProcessBuilder(TASKSET.toString(), "-pc", String.join(",", to), String.valueOf(thread.getFileName()))
                        .redirectErrorStream(true)
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .onExit()
                        .join()
                        .exitValue()
                == 0;
    }
}
