package tetra.ss.remote;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.dl.Dl;
import tetra.ss.dl.api.DiscreetListening;

class EventsTest extends ApiScenario {
    record Event(String id, String name, String data) {}

    /** Reads in the test's own thread. */
    private final class Events implements AutoCloseable {
        private final Stream<String> body;
        private final Iterator<String> lines;

        Events(String bearer, String... lastId) {
            HttpRequest.Builder request = request(bearer, "GET events");
            Stream.of(lastId).forEach(id -> request.header("Last-Event-ID", id));
            HttpResponse<Stream<String>> response = HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofLines())
                    .join();
            assertThat(response.headers().firstValue("Content-Type")).contains("text/event-stream");
            body = response.body();
            lines = body.iterator();
        }

        Event next() {
            Map<String, String> fields = new HashMap<>();
            for (int read = 0; !fields.containsKey("data"); read++) {
                assertThat(read).as("lines without an event").isLessThan(10);
                String[] field = lines.next().split(": ", 2);
                fields.put(field[0], field[field.length - 1]);
            }
            return new Event(fields.get("id"), fields.get("event"), fields.get("data"));
        }

        /** Returns all that comes until the server ends the stream. */
        String rest() {
            StringBuilder rest = new StringBuilder();
            for (int read = 0; lines.hasNext(); read++) {
                assertThat(read).as("lines before the end").isLessThan(10);
                rest.append(lines.next());
            }
            return rest.toString();
        }

        @Override
        public void close() {
            body.close();
        }
    }

    @BeforeEach
    void watch() {
        ask("PUT dl/watches/1001 {'joining':'ON_ACCEPTING'}").ok();
    }

    @Test
    void anIndicationGoesToItsOwnMonitorAlone() {
        rig.grant(9002, DiscreetListening.LISTEN, "all");
        String other = issue("other", 9002);
        ask(other, "PUT dl/watches/1003 {'joining':'ON_ACCEPTING'}").ok();
        try (Events own = new Events(token);
                Events others = new Events(other)) {
            assertThat(List.of(own.next().name(), others.next().name())).containsOnly("ready");
            rig.call(1001, 1002);
            rig.call(1003, 1004);

            Event inform = own.next();
            assertThat(inform.name()).isEqualTo("dl.indication");
            assertThat(inform.data()).contains("\"INFORM\"", "\"watched\":\"901-1-1001\"", "\"called\":\"901-1-1002\"");
            Event first = others.next();
            assertThat(first.data()).contains("\"watched\":\"901-1-1003\"");
            assertThat(first.id()).as("its number does not count the other's").endsWith("-1");
        }
    }

    @Test
    void aLostConnectionResumesAcrossAnUpdateOfTheService() {
        String last = idBeforeACall();
        withdraw(dl);
        Dl next = rig.install(newDl());
        rig.hangUp(1001);
        api.add(SupplementaryService.class, next);

        try (Events events = new Events(token, last)) {
            assertThat(events.next().name()).isEqualTo("ready");
            assertThat(events.next().data()).contains("INFORM");
            assertThat(events.next().data()).contains("CLEARED");
        }
    }

    @Test
    void aResumedStreamShowsNothingThatARevokedGrantAllowed() {
        String last = idBeforeACall();
        rig.revoke(9001, DiscreetListening.LISTEN);
        rig.grant(9001, DiscreetListening.LISTEN, "1003");
        ask("PUT dl/watches/1003 {'joining':'ON_ACCEPTING'}").ok();
        rig.call(1003, 1004);

        try (Events events = new Events(token, last)) {
            assertThat(events.next().name()).isEqualTo("ready");
            assertThat(events.next()).extracting(Event::name, Event::data).containsExactly("missed", "{}");
            assertThat(events.next().data()).contains("901-1-1003").doesNotContain("1001");
        }
    }

    @Test
    void eventsThatAreNoLongerKeptLeaveAMark() {
        String last = idBeforeACall();
        try (Events events = new Events(token, last)) {
            events.next();
            assertThat(events.next().data()).contains("INFORM");
        }
        nanoTime.addAndGet(TimeUnit.MINUTES.toNanos(16));
        rig.hangUp(1001);
        try (Events events = new Events(token, last)) {
            assertThat(List.of(events.next().name(), events.next().name())).containsExactly("ready", "missed");
            assertThat(events.next().data()).contains("CLEARED");
        }
        try (Events events = new Events(token, "from-another-run")) {
            assertThat(events.next().name()).isEqualTo("missed");
        }
    }

    @Test
    void revokingATokenEndsItsStreamsAndNoOthers() {
        try (Events revoked = new Events(token);
                Events kept = new Events(issue("other", 9001))) {
            revoked.next();
            kept.next();
            command(9001, "revoke-token", "desk");
            rig.call(1001, 1002);
            assertThat(revoked.rest()).doesNotContain("data");
            assertThat(kept.next().data()).contains("INFORM");
        }
    }

    @Test
    void aTokensOldestStreamGivesWayToItsNinth() {
        List<Events> streams = Stream.generate(() -> new Events(token)).limit(9).toList();
        assertThat(streams.get(0).rest()).contains("ready");
        rig.call(1001, 1002);
        streams.get(1).next();
        assertThat(streams.get(1).next().data()).contains("INFORM");
        streams.forEach(Events::close);
    }

    private String idBeforeACall() {
        String last;
        try (Events events = new Events(token)) {
            last = events.next().id();
        }
        rig.call(1001, 1002);
        return last;
    }
}
