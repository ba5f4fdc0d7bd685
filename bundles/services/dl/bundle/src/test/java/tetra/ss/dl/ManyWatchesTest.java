package tetra.ss.dl;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.dl.api.DiscreetListening.LISTEN;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;

import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

/** More watches than DL checks at once when it takes charge. */
class ManyWatchesTest {
    @RegisterExtension
    final Rig rig = new Rig("user 100000..101999 site 3");

    /** The targets differ in the slice that their watch falls in. */
    @ParameterizedTest
    @ValueSource(ints = {1001, 1002, 1003, 1004})
    void aWatchWhoseGrantWentWhileDlWasAwayIsEnded(int target) {
        Dl first = rig.install(dl());
        for (int from = 100_000; from < 102_000; from += 100) {
            await(first.activate(
                    DISPATCHER, ids(IntStream.range(from, from + 100).toArray()), Watch.EVERYTHING));
        }
        rig.grant(9002, LISTEN, String.valueOf(target));
        await(first.activate(user(9002), ids(target), Watch.EVERYTHING));
        rig.stopForGood(first);
        rig.revoke(9002, LISTEN);

        rig.install(dl());
        IntStream.range(0, 5).forEach(slice -> rig.advance(Duration.ofMillis(20)));

        assertThat(rig.store().table("dl.watches").keys().count()).isEqualTo(2_000);
        assertThat(rig.store().journal("audit").last().orElseThrow()).contains("watch: grant withdrawn");
    }

    private Dl dl() {
        return new Dl(rig.core(), Configs.of(DlConfig.class, Map.of()));
    }
}
