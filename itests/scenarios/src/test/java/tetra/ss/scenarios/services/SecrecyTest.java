package tetra.ss.scenarios.services;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.service.Action;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** The tests' logger writes every level to standard error. */
class SecrecyTest {
    private static final int TARGET = 7_654_321;

    @RegisterExtension
    final Rig rig = new Rig("user " + TARGET + " site 1");

    @Test
    void noTargetReachesTheLogTheCountersOrAValuesText() {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        PrintStream before = System.err;
        System.setErr(new PrintStream(log, true, UTF_8));
        try {
            listenThroughFaults();
        } finally {
            System.setErr(before);
        }
        assertThat(log.toString(UTF_8)).contains("faults.dl", "message withheld", "al has not come back");
        Access access = Access.own(DISPATCHER, DiscreetListening.LISTEN, id(TARGET));
        assertThat(List.of(
                                log.toString(UTF_8),
                                rig.core().counters(),
                                rig.audit(),
                                new Session(Session.Role.OWNER, access, 1))
                        .toString())
                .doesNotContain(Integer.toString(TARGET), Integer.toHexString(TARGET), Integer.toBinaryString(TARGET));
        assertThat(rig.audit()).anyMatch(event -> event.target().contains(id(TARGET)));
    }

    private void listenThroughFaults() {
        Al al = rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));
        Dl dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
        await(dl.activate(DISPATCHER, ids(TARGET), Watch.EVERYTHING));
        rig.call(1001, TARGET);
        await(dl.intrude(DISPATCHER, 1));
        await(dl.forceRelease(DISPATCHER, 1));
        rig.call(1002, Setup.to(TARGET).carrying("010101 00111 0"));
        rig.ask(9001, "010100 00101 0001", Wire.ssi(TARGET));
        rig.store().fail(true);
        await(al.invoke(DISPATCHER, id(TARGET), Optional.empty()));
        rig.store().fail(false);
        await(al.invoke(DISPATCHER, id(TARGET), Optional.of(id(9002))));
        rig.stopForGood(al);
        assertThatThrownBy(() -> await(rig.core().contextOf("dl").perform(DISPATCHER, Action.OPERATION, () -> {
                    throw new IllegalStateException(
                            "a bug about " + TARGET, new IllegalArgumentException("and " + TARGET));
                })))
                .hasMessageNotContaining(Integer.toString(TARGET));
    }
}
