package tetra.ss.deployer;

import java.security.Principal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import javax.security.auth.Subject;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The audit records of what no {@code ss:} command has ordered: the watched folder, a kar, and a failed probation. They
 * wait here while core is away. Thread-safe.
 */
final class DeploymentRecords {
    private static final Logger LOG = LoggerFactory.getLogger(DeploymentRecords.class);
    private static final int MAX_WAITING = 1_000;
    private static final int MAX_DETAIL = 200;

    /** What a record tells. An order is waited for, since what it orders may replace core or this bundle. */
    enum Stage {
        ORDERED,
        DONE,
        REFUSED
    }

    /** @param login Karaf's, or empty */
    record Entry(Stage stage, String detail, String login) {}

    private final Predicate<Entry> trail;
    private final Deque<Entry> waiting = new ArrayDeque<>();

    /** @param trail takes an entry, or returns false while it is away */
    DeploymentRecords(Predicate<Entry> trail) {
        this.trail = trail;
    }

    /** Returns the Karaf login on whose behalf this thread runs, or empty. */
    @SuppressWarnings("removal")
    static String karafLogin() {
        Subject subject;
        try {
            subject = Subject.getSubject(java.security.AccessController.getContext());
        } catch (UnsupportedOperationException newerJdk) {
            return "";
        }
        return subject == null
                ? ""
                : List.copyOf(subject.getPrincipals()).stream()
                        .filter(principal ->
                                principal.getClass().getSimpleName().equals("UserPrincipal"))
                        .map(Principal::getName)
                        .findFirst()
                        .orElse("");
    }

    synchronized void order(String what, String login) {
        add(Stage.ORDERED, what + ": ordered", login);
        flush();
    }

    /** It loads no class after an {@link #order}, so it is safe once this bundle has been replaced. */
    synchronized void add(Stage stage, String detail, String login) {
        // A file's name must not pass for the "; by" that names a person.
        String text = detail.replace("\n", ", ").replace(';', ',').replaceAll("[^ -~]", "?");
        if (waiting.size() < MAX_WAITING) {
            waiting.add(new Entry(stage, text.substring(0, Math.min(text.length(), MAX_DETAIL)), login));
        } else {
            LOG.warn("An audit record is lost: core is away, and {} are waiting", waiting.size());
        }
    }

    synchronized void flush() {
        while (!waiting.isEmpty() && trail.test(waiting.element())) {
            waiting.remove();
        }
    }
}
