package tetra.ss.dl;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;

/** Rows that change behind core and the services, as in a restore. */
class AnnouncedChangesTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Dl dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of())));

    @Test
    void aWatchThatGoesEndsItsListeningAndOneThatComesBackStartsIt() {
        await(dl.activate(DISPATCHER, ids(1002), Watch.EVERYTHING));
        rig.call(1001, 1002);
        Table watches = rig.store().table("dl.watches");
        long key = watches.keys().findAny().orElseThrow();
        Change back = watches.put(key, watches.get(key).orElseThrow());

        assertThat(announce(List.of(watches.remove(key))).typesBy(9001)).contains("D-RELEASE");
        assertThat(announce(List.of(back)).typesBy(9001)).contains("D-SETUP");
    }

    @Test
    void aGrantThatGoesEndsListeningAndTheWatch() {
        await(dl.activate(DISPATCHER, ids(1002), Watch.EVERYTHING));
        rig.call(1001, 1002);
        Table grants = rig.store().table("core.grants");

        Hearing heard = announce(rig.core().grants().list().stream()
                .filter(grant -> grant.permission().equals(DiscreetListening.LISTEN))
                .map(grant -> grants.remove(grant.id()))
                .toList());

        assertThat(heard.typesBy(9001)).contains("D-RELEASE");
        assertThat(rig.store().table("dl.watches").keys()).isEmpty();
    }

    private Hearing announce(List<Change> changes) {
        return rig.observe(() -> await(rig.store().commitAndAnnounce(changes)));
    }
}
