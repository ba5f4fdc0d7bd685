package tetra.ss.console.view;

import java.util.List;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.Monitor;

/** One session of listening. Core leaves out those whose targets the login's identity may not listen to. */
public record ListeningView(String permission, Session.Role role, String listener, String target, String asker) {
    public static List<ListeningView> of(PageRequest request) {
        return PageRequest.await(request.need(Monitor.class, "Core").listening(request.user())).stream()
                .map(session -> new ListeningView(
                        session.access().permission().name(),
                        session.role(),
                        request.show(session.access().listener()),
                        request.show(session.access().target()),
                        request.show(session.access().asker().identity())))
                .toList();
    }
}
