package tetra.ss.bench.national;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
    private static final Path CALLER = Path.of("/proc/thread-self");

    private final List<Path> callPath = new ArrayList<>();
    private List<String> processors = List.of();

    /** Returns false, with nothing pinned, where it cannot be done. */
    boolean take() throws IOException {
        if (!Files.isExecutable(TASKSET) || !Files.isExecutable(CHRT) || !Files.isSymbolicLink(CALLER)) {
            return false;
        }
        List<String> allowed = allowedProcessors();
        if (allowed.size() < 2) {
            return false;
        }
        processors = allowed;
        Path caller = Files.readSymbolicLink(CALLER).getFileName();
        for (Path thread : threads()) {
            if (!thread.getFileName().equals(caller) && !isCore(thread)) {
                confine(thread, processors.subList(1, processors.size()));
            } else if (confine(thread, processors.subList(0, 1))) {
                callPath.add(thread);
            }
        }
        if (callPath.size() != 2) {
            close();
        }
        return !callPath.isEmpty();
    }

    /** Keeps other programs and kernel threads off the processor too. Returns false without the privilege. */
    boolean claimRealTime() throws IOException {
        boolean granted = !callPath.isEmpty();
        for (Path thread : callPath) {
            granted &= apply(thread, CHRT, "-Rrp", "1");
        }
        return granted;
    }

    @Override
    public void close() throws IOException {
        if (processors.isEmpty()) {
            return;
        }
        for (Path thread : callPath) {
            apply(thread, CHRT, "-Rop", "0");
        }
        for (Path thread : threads()) {
            confine(thread, processors);
        }
        callPath.clear();
    }

    private static List<String> allowedProcessors() throws IOException {
        return Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith(ALLOWED))
                .flatMap(line ->
                        Stream.of(line.substring(ALLOWED.length()).strip().split(",")))
                .flatMap(OwnCore::numbersIn)
                .toList();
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
