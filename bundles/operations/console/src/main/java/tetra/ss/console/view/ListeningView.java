package tetra.ss.console.view;

import java.util.List;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.Monitor;

/** One session of listening. Core leaves out those whose targets the login's identity may not listen to. */
public record ListeningView(String permission, Session.Role role, String listener, String target, String asker) {
    public static List<ListeningView> of(Visit visit) {
        return Visit.await(visit.need(Monitor.class, "Core").listening(visit.user())).stream()
                .map(session -> new ListeningView(
                        session.access().permission().name(),
                        session.role(),
                        visit.show(session.access().listener()),
                        visit.show(session.access().target()),
                        visit.show(session.access().asker().identity())))
                .toList();
    }
}
