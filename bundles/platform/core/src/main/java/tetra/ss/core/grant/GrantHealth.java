package tetra.ss.core.grant;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import tetra.ss.api.operations.Problem;
import tetra.ss.core.run.Problems;

/** Tells health what is wrong with the grants. Thread-safe. */
final class GrantHealth {
    private static final Problem FULL = Problem.warning(
            "there are " + GrantLimit.MAX_GRANTS + " grants in force, so new ones are refused",
            "Revoke some, or replace grants over single identities with grants over ranges");
    private static final Problem UNREADABLE = Problem.warning(
            "a grant in the store cannot be read, and allows nothing on this node",
            "Upgrade this node if another runs a later release; the log has the grant's number");
    private static final Problem SUSPENDED = Problem.critical(
            "a revocation could not be stored, so the grant holds on other nodes, and here after a restart",
            "Repair the store, then repeat ss:revoke");

    private final Problems problems;
    private final GrantLimit limit;
    private final Set<Long> unreadable = ConcurrentHashMap.newKeySet();
    private final Set<Long> suspended = ConcurrentHashMap.newKeySet();

    GrantHealth(Problems problems, GrantLimit limit) {
        this.problems = problems;
        this.limit = limit;
    }

    void unreadable(long id) {
        unreadable.add(id);
    }

    void readable(long id) {
        unreadable.remove(id);
    }

    void suspended(long id) {
        suspended.add(id);
    }

    void gone(long id) {
        unreadable.remove(id);
        suspended.remove(id);
    }

    synchronized void report() {
        report("grants.full", limit.isReached(), FULL);
        report("grants.unreadable", !unreadable.isEmpty(), UNREADABLE);
        report("grants.suspended", !suspended.isEmpty(), SUSPENDED);
    }

    private void report(String key, boolean stands, Problem problem) {
        if (stands) {
            problems.raise(key, problem);
        } else {
            problems.clear(key);
        }
    }
}
