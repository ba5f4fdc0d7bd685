package tetra.ss.core.audit;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.audit.Person;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.CoreThread;

/** Takes other bundles' records to the trail's writer. */
public final class AuditRecorder implements AuditLog {
    private static final int MAX_ADDRESS = 64;

    private final CoreThread thread;
    private final Admission admission;
    private final AuditWriter writer;

    public AuditRecorder(CoreThread thread, Admission admission, AuditWriter writer) {
        this.thread = thread;
        this.admission = admission;
        this.writer = writer;
    }

    @Override
    public CompletionStage<Void> record(AuditEvent event) {
        List<AuditEvent> signed = List.of(Acting.signer().apply(event));
        return admission.serve(result -> writer.commit(
                signed,
                List.of(),
                false,
                failure -> failure.ifPresentOrElse(result::completeExceptionally, () -> result.complete(null))));
    }

    public Mni network() {
        return writer.nobody().mni();
    }

    /** Records what has happened already, and completes when that is on disk or is kept to be written later. */
    public CompletionStage<Void> recordOrKeep(List<AuditEvent> events) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        boolean running = admission.admit(
                true,
                done,
                () -> writer.commit(events, List.of(), written -> {
                    if (!written) {
                        writer.noteAll(events, List.of());
                    }
                    done.complete(null);
                }));
        if (!running) {
            done.complete(null);
        }
        return done;
    }

    @Override
    public void note(AuditEvent event) {
        AuditEvent signed = Acting.signer().apply(event);
        thread.post(() -> writer.note(signed));
    }

    @Override
    public void loginFailed(Person claimed, String from) {
        String address = from.substring(0, Math.min(from.length(), MAX_ADDRESS)).replaceAll("[^\\w.:%\\[\\]-]", "?");
        Tsi nobody = writer.nobody();
        AuditEvent event = claimed.sign(new AuditEvent(
                AuditEvent.Kind.REFUSED,
                LOGIN,
                nobody,
                nobody,
                new IdentityRange(nobody.mni(), nobody.ssi(), nobody.ssi()),
                "login failed" + (address.isEmpty() ? "" : " from " + address)));
        // Strangers cause these, so they count against the limit on waiting work.
        admission.admit(false, () -> {
            admission.answered();
            writer.note(event);
        });
    }
}
