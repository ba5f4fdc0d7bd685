package tetra.ss.provisioning.rows;

import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;

/** Waits for core and the store. */
public final class Stages {
    private Stages() {}

    /** Waits without a limit, since giving up on a commit would leave its outcome unknown. */
    public static <T> T await(CompletionStage<T> stage) {
        try {
            return stage.toCompletableFuture().join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
