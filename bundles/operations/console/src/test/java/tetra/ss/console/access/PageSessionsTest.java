package tetra.ss.console.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageSessionsTest {
    private static final Login ANNA = Login.parse(LoginsTest.ANNA);
    private static final Login BO = Login.parse(LoginsTest.ANNA.replace("anna", "bo"));

    private final AtomicLong nanos = new AtomicLong();
    private final PageSessions sessions = new PageSessions(nanos::get);

    @Test
    void loggingOutEndsThePagesOfOneLoginAndNotItsNextOnes() {
        String before = sessions.tokenOf(ANNA);
        String other = sessions.tokenOf(BO);

        sessions.end("anna");
        String after = sessions.tokenOf(ANNA);

        assertThat(Stream.of(before, other, after, "from before an upgrade", null)
                        .filter(sessions::hasEnded))
                .containsExactly(before);
        assertThat(Stream.of(before, after).filter(token -> sessions.isOpen("anna", token)))
                .containsExactly(after);
    }

    @ParameterizedTest
    @CsvSource({"anna, carl", ":9001:, :9002:", "viewer, admin", "10e1, 20e1"})
    void aLoginThatIsRemovedOrChangedEndsItsPages(String part, String replacement) {
        String changed = sessions.tokenOf(ANNA);
        String kept = sessions.tokenOf(BO);

        sessions.keepOnly(new Logins(List.of(ANNA.line().replace(part, replacement), BO.line())));

        assertThat(Stream.of(changed, kept).filter(sessions::hasEnded)).containsExactly(changed);
    }

    @Test
    void aPasswordThatTheBrowserRepeatsAtOnceIsNoNewLogin() {
        String token = sessions.tokenOf(ANNA);
        sessions.end("anna");
        assertThat(sessions.endedBeforeTyping(token)).isFalse();

        nanos.addAndGet(Duration.ofSeconds(2).toNanos());

        assertThat(sessions.endedBeforeTyping(token)).isTrue();
        assertThat(sessions.endedBeforeTyping(sessions.tokenOf(ANNA))).isFalse();
    }
}
