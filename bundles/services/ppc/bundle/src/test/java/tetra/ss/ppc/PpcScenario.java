package tetra.ss.ppc;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.priority.CallPriorities.Definition;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.priority.PriorityResult;
import tetra.ss.api.priority.PriorityResult.Profile;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

/** The rig with PPC installed. */
abstract class PpcScenario {
    @RegisterExtension
    final Rig rig = new Rig("user 1006..1013 site 1", "user 1014..1015 site 2", "group 2002 1006..1008");

    Ppc ppc = rig.install(newPpc(Map.of()));

    final Ppc newPpc(Map<String, Object> settings) {
        return new Ppc(rig.runtime(), Configs.of(PpcConfig.class, settings));
    }

    void configure(Map<String, Object> settings) {
        ppc = rig.update(ppc, () -> newPpc(settings));
    }

    PriorityResult define(int party, Limits limits) {
        return await(ppc.define(DISPATCHER, ids(party), Definition.of(limits))).get(0);
    }

    void allow(int party, int priority) {
        assertThat(define(party, Limits.upTo(priority))).isInstanceOf(Profile.class);
    }

    Hearing call(int caller, int called, int priority) {
        return rig.call(caller, Setup.to(called).priority(priority));
    }

    Hearing seconds(int count) {
        return rig.advance(Duration.ofSeconds(count));
    }

    static Set<Integer> preEmpted(Hearing heard) {
        return heard.all().stream()
                .filter(each -> each.pdu() instanceof DRelease release
                        && release.cause().code() == 9)
                .map(each -> each.radio().ssi())
                .collect(Collectors.toSet());
    }
}
