package tetra.ss.bench.national;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gives one processor to the calling thread and core's thread, and the others to the rest of this JVM, until it is
 * closed. Needs Linux, util-linux and two processors.
 */
final class OwnCore implements AutoCloseable {
    private static final Path THREADS = Path.of("/proc/self/task");
    private static final Path TASKSET = Path.of("/usr/bin/taskset");
    private static final Path CHRT = Path.of("/usr/bin/chrt");
    private static final String ALLOWED = "Cpus_allowed_list:";
    private static final String CORE_THREAD = "tetra-ss core";

    private final List<String> processors;
    private final List<Path> callPath = new ArrayList<>();

    private OwnCore(List<String> processors) {
        this.processors = processors;
    }

    /** Returns nothing where threads cannot be pinned. */
    static Optional<OwnCore> find() throws IOException {
        if (!Files.isExecutable(TASKSET) || !Files.isExecutable(CHRT) || !Files.isDirectory(THREADS)) {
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
        for (Path thread : threads()) {
            if (thread.getFileName().equals(caller) || isCore(thread)) {
                Figures.check(confine(thread, processors.subList(0, 1)), "cannot pin " + thread);
                callPath.add(thread);
            } else {
                confine(thread, processors.subList(1, processors.size()));
            }
        }
        Figures.check(callPath.size() == 2, "the call path has " + callPath.size() + " threads, not 2");
    }

    /** Keeps other programs and kernel threads off the processor too. Returns false without the privilege. */
    boolean claimRealTime() throws IOException {
        boolean granted = true;
        for (Path thread : callPath) {
            granted &= apply(thread, CHRT, "-Rrp", "1");
        }
        return granted;
    }

    @Override
    public void close() throws IOException {
        for (Path thread : callPath) {
            apply(thread, CHRT, "-Rop", "0");
        }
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

    private static boolean confine(Path thread, List<String> to) throws IOException {
        return apply(thread, TASKSET, "-pc", String.join(",", to));
    }

    /** Returns false if the tool fails, as it does for a thread that has ended since it was listed. */
    private static boolean apply(Path thread, Path tool, String options, String value) throws IOException {
        Process run = new ProcessBuilder(tool.toString(), options, value, String.valueOf(thread.getFileName()))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        return run.onExit().join().exitValue() == 0;
    }
}
