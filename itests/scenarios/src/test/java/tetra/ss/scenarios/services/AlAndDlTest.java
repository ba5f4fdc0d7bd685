package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

class AlAndDlTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Dl dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
    private final Al al = rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of())));

    @Test
    void anAmbienceListeningCallIsNotShownToAMonitor() {
        rig.grant(9002, DiscreetListening.LISTEN, "1001");
        await(dl.activate(Rig.user(9002), ids(1001), Watch.EVERYTHING));
        assertThat(rig.observe(() -> await(al.invoke(DISPATCHER, id(1001), Optional.empty())))
                        .radios())
                .containsExactlyInAnyOrder(9001, 1001);
    }
}
