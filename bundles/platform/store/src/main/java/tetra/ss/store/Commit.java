package tetra.ss.store;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Writes that are made together.
 *
 * @param announced whether this node's followers are told of them
 */
record Commit(List<Write> writes, boolean announced, CompletableFuture<Void> done) {}
