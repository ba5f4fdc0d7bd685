package tetra.ss.console.view;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.SessionInfo;

/** One session of listening, whose call is empty while the switch is making it. Core leaves out those whose targets the login's identity may not listen to. */
public record ListeningView(
        String permission,
        Session.Role role,
        String listener,
        String target,
        String asker,
        Optional<Instant> since,
        Optional<Long> call) {
    public static List<ListeningView> of(PageRequest request) {
        return PageRequest.await(request.need(Monitor.class, "Core").sessions(request.user())).stream()
                .map(heard -> describe(heard, request))
                .toList();
    }

    private static ListeningView describe(SessionInfo heard, PageRequest request) {
        Session session = heard.session();
        return new ListeningView(
                session.access().permission().name(),
                session.role(),
                request.show(session.access().listener()),
                request.show(session.access().target()),
                request.show(session.access().asker().identity()),
                heard.since().map(start -> start.truncatedTo(ChronoUnit.SECONDS)),
                Optional.of(session.call()).filter(call -> call != 0));
    }
}
