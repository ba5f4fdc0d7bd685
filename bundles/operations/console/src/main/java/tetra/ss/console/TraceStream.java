package tetra.ss.console;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.console.view.PageRequest;
import tetra.ss.console.view.TraceView;

/**
 * Sends traces as they happen, one JSON object a line. A trace lasts as long as its response, so a page that is closed
 * leaves none behind to slow the call path. Thread-safe.
 */
final class TraceStream {
    /** The rest of core's traces are left to the shell. */
    private static final int MAX_OPEN = Trace.MAX_OPEN / 2;

    /** Only a write shows that the browser has gone, so an empty batch is sent this often. */
    private static final Duration HEARTBEAT = Duration.ofMillis(500);

    /** Each batch asks core's thread for the viewer's grants, so a busy switch must not mean more batches. */
    private static final Duration BETWEEN_BATCHES = Duration.ofMillis(100);

    private final Semaphore open = new Semaphore(MAX_OPEN);

    /** Returns when the browser leaves, core stops, or the login needs checking again. */
    void send(PageRequest pageRequest, BooleanSupplier loginHolds, HttpServletResponse response) {
        if (!open.tryAcquire()) {
            throw new RefusedException(Refusal.BUSY, MAX_OPEN + " charts are running already");
        }
        try (TraceView view = new TraceView(pageRequest)) {
            response.setContentType("application/x-ndjson;charset=utf-8");
            OutputStream out = response.getOutputStream();
            Optional<TraceView.Batch> batch = view.next(Duration.ZERO);
            while (batch.isPresent() && loginHolds.getAsBoolean()) {
                out.write(Json.of(batch.get()));
                out.write('\n');
                out.flush();
                Thread.sleep(BETWEEN_BATCHES.toMillis());
                batch = view.next(HEARTBEAT);
            }
        } catch (IOException expected) {
            // The browser has left, which is how most traces end.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            open.release();
        }
    }
}
