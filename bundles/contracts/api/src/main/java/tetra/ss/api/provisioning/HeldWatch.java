package tetra.ss.api.provisioning;

import java.util.List;
import java.util.function.Supplier;
import tetra.ss.api.listening.Access;
import tetra.ss.api.store.Change;

/**
 * A stored order to listen to someone. Unlike a {@link Holding}, it is secret. Its suppliers run on the asker's thread.
 *
 * @param access has whoever set it as its asker
 * @param text gives its options, in words for an operator
 * @param removal gives the changes that end it
 */
public record HeldWatch(Access access, Supplier<String> text, Supplier<List<Change>> removal) {}
