package tetra.ss.api.store;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/**
 * Durable tables and journals, which several nodes may share. Thread-safe. Commits take effect in the order given, each
 * whole or not at all; one that fails completes its stage with {@link RefusedException}.
 */
@ProviderType
public interface Store {
    /** The name of the only node of a store that is not shared. */
    String SINGLE_NODE = "single";

    /** Ends what {@link #follow} began. Thread-safe, and never fails. */
    @ProviderType
    interface Following extends AutoCloseable {
        @Override
        void close();
    }

    /**
     * Changes that wait for their commit, as one. Commit it once, together with changes to other rows if need be. If that
     * fails as {@link Refusal#BUSY}, it may be tried again. Thread-safe.
     */
    @ProviderType
    interface Prepared extends Change, AutoCloseable {
        /** Drops the changes unless they were committed. Call it after the commit has ended. It waits, and never fails. */
        @Override
        void close();
    }

    /** Returns the name of a table or journal that one node alone writes: {@code NAME@NODE}, or just the name. */
    static String nameFor(String name, String node) {
        return node.equals(SINGLE_NODE) ? name : name + "@" + node;
    }

    /** Returns the node for which {@link #nameFor} gives the full name, if there is one. */
    static Optional<String> nodeOf(String name, String fullName) {
        if (fullName.startsWith(name + "@")) {
            return Optional.of(fullName.substring(name.length() + 1));
        }
        return Optional.of(SINGLE_NODE).filter(single -> fullName.equals(name));
    }

    /** Returns this node's name, which no other running node has. */
    String node();

    /** Returns a table, which is empty until something is committed to it. */
    Table table(String name);

    /** Returns the names of the tables, among them every one that holds something. */
    Set<String> tableNames();

    /** Returns a journal, which is empty until something is committed to it. */
    Journal journal(String name);

    /**
     * Makes all of the changes, or none. Commits take effect in the order given, and in one order on all nodes. Readers
     * see one only once it is on disk.
     *
     * @return completes on the store's thread when the changes are durable, and visible with all that came before them.
     *     It fails with {@link RefusedException}: {@link Refusal#BUSY} if nothing was done because too much is waiting
     *     or a row was not as {@link Table#expect expected}, and otherwise {@link Refusal#FAILED}. A commit that failed
     *     with its connection, for want of a standby or for want of memory may have been made all the same, and the
     *     message says so. Then followers are told of it, and every later read of a
     *     journal that succeeds shows it.
     */
    CompletionStage<Void> commit(List<Change> changes);

    /** As {@link #commit}, but this node's followers are told too. It is for writing others' tables, as a restore does. */
    CompletionStage<Void> commitAndAnnounce(List<Change> changes);

    /**
     * Does the slow part of a large commit ahead, where the store can, so that no other commit waits for it on any node.
     * Nothing shows until the result is committed. Until then, a commit to one of the same rows may be refused as
     * {@link Refusal#BUSY}, and another large one waits here. It takes seconds, so never call it on core's thread.
     *
     * @throws RefusedException as a commit fails; nothing was done
     */
    Prepared prepare(List<Change> changes);

    /**
     * Begins a count of what changes cost, since tables are held in memory. The store itself refuses no commit for that.
     *
     * @param heapBytes the heap of this JVM, as {@link Runtime#maxMemory} gives it
     */
    default HeapBudget budget(long heapBytes) {
        return HeapBudget.UNLIMITED;
    }

    /**
     * Tells a follower of the rows that change other than by a successful {@link #commit} on this node. It is called on
     * the store's thread, in the order of the commits, once the rows are visible, and must not block.
     */
    Following follow(Consumer<ChangedRows> follower);

    /**
     * Opens a view of everything that is committed at this moment. Commits go on meanwhile. It waits for the disk.
     *
     * @throws RefusedException if the store cannot be read
     */
    Snapshot snapshot();

    /**
     * Returns a mark for the latest commit that this node shows, as printable ASCII. Kept outside the store, it later
     * tells whether the database has gone back in time. It answers from memory, and is empty if the store has no marks.
     */
    default String position() {
        return "";
    }

    /**
     * Tells whether the database still has the commit at an earlier {@link #position}, or else cannot know. It waits for
     * the disk.
     *
     * @throws RefusedException if the store cannot be read
     */
    default boolean includes(String position) {
        return true;
    }

    /**
     * Tells a listener when this node cannot follow commit by commit, and is about to read all tables again. It gets true
     * if the database is known to have lost a commit that this node has shown. It is called on the store's thread, before
     * any later commit completes, and must not block.
     */
    default Following onReload(Consumer<Boolean> listener) {
        return () -> {};
    }
}
