package tetra.ss.cf;

import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.cf.api.Result;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;

/** The rig with CF installed. */
abstract class CfScenario {
    @RegisterExtension
    final Rig rig = new Rig("user 1006..1009 site 1", "group 2002 1006..1007", "user 8000 site 1 console gateway");

    Cf cf = rig.install(newCf(Map.of()));

    final Cf newCf(Map<String, Object> settings) {
        return new Cf(rig.runtime(), Configs.of(CfConfig.class, settings));
    }

    void configure(Map<String, Object> settings) {
        cf = rig.update(cf, () -> newCf(settings));
    }

    Result forward(int served, Condition condition, int to) {
        return forward(served, Forwarding.of(condition, id(to)));
    }

    Result forward(int served, Forwarding forwarding) {
        return await(cf.activate(DISPATCHER, ids(served), forwarding)).get(0);
    }

    static Set<Integer> rung(Hearing heard) {
        return heard.radios(DSetup.class);
    }
}
