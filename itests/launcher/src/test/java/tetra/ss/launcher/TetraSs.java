package tetra.ss.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The distribution's {@code bin/tetra-ss}, as a real process. */
final class TetraSs {
    static final Path HOME = Path.of(System.getProperty("tetra.ss.home"));

    record Run(int status, String out, String err) {}

    private TetraSs() {}

    static ProcessBuilder command(Object... arguments) {
        ProcessBuilder builder =
                new ProcessBuilder("sh", HOME.resolve("bin/tetra-ss").toString());
        Stream.of(arguments).map(Object::toString).forEach(builder.command()::add);
        builder.environment().put("LC_ALL", "C");
        return builder;
    }

    static Run run(String input, Object... arguments) throws IOException, InterruptedException {
        Process process = command(arguments).start();
        CompletableFuture<String> err =
                CompletableFuture.supplyAsync(() -> text(process.getErrorStream()), task -> new Thread(task).start());
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        String out = text(process.getInputStream());
        return new Run(process.waitFor(), out, err.join());
    }

    private static String text(InputStream in) {
        try {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
