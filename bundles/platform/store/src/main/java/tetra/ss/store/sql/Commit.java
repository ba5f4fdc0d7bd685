package tetra.ss.store.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Writes that are made together.
 *
 * @param prepared a large part of them, which {@code writes} leaves out
 * @param announced whether this node's followers are told of them
 */
public record Commit(
        @Nullable Preparation prepared, List<Write> writes, boolean announced, CompletableFuture<Void> done) {
    public static Commit of(List<Write> writes) {
        return new Commit(null, writes, false, new CompletableFuture<>());
    }

    /** Returns the same commit with the prepared writes among the others. */
    public Commit whole() {
        if (prepared == null) {
            return this;
        }
        List<Write> all = new ArrayList<>(prepared.writes());
        all.addAll(writes);
        return new Commit(null, all, announced, done);
    }
}
