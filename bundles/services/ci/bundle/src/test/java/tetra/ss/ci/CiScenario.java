package tetra.ss.ci;

import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;

import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.ci.api.CallIdentification;
import tetra.ss.ci.api.Definition;
import tetra.ss.ci.api.Result;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

/** The rig with CI installed. */
abstract class CiScenario {
    static final String CI = "000001";

    @RegisterExtension
    final Rig rig = new Rig("user 8000 site 1 console gateway");

    Ci ci = rig.install(newCi(Map.of()));

    CiScenario() {
        rig.grant(9001, CallIdentification.MANAGE, "all");
    }

    final Ci newCi(Map<String, Object> settings) {
        return new Ci(rig.runtime(), Configs.of(CiConfig.class, settings));
    }

    Result define(int party, Definition definition) {
        return await(ci.define(DISPATCHER, ids(party), definition)).get(0);
    }
}
