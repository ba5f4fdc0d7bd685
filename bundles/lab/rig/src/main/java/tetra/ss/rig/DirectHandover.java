package tetra.ss.rig;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.handover.Handover;

/** Passes a core's state straight to the next one. Only the events that the old core had held wait in between. */
public final class DirectHandover implements Handover {
    private final List<Consumer<Target>> waiting = new CopyOnWriteArrayList<>();
    private @Nullable CoreState state;

    @Override
    public Optional<Offer> offer() {
        return Optional.ofNullable(state).map(left -> new Offer(left, false));
    }

    @Override
    public boolean take(Offer offer) {
        return true;
    }

    @Override
    public void decline(String reason) {
        throw new AssertionError(reason);
    }

    @Override
    public void open(Target core) {
        waiting.forEach(work -> work.accept(core));
    }

    @Override
    public void hold(int holdMillis) {
        // The test's own thread is here, so the radios are quiet.
    }

    @Override
    public CompletionStage<Decision> putBack(CallEvent event) {
        CompletableFuture<Decision> result = new CompletableFuture<>();
        waiting.add(core -> core.services().decide(event).thenAccept(result::complete));
        return result;
    }

    @Override
    public void leave(CoreState left) {
        state = left;
        left.unwritten().forEach(note -> waiting.add(core -> core.notes().accept(note)));
    }

    @Override
    public void end() {
        state = null;
    }
}
