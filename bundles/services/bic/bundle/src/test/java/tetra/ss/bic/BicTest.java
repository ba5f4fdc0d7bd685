package tetra.ss.bic;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.HOME;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.barring.CallBarring.Definition;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.service.Action;
import tetra.ss.bic.pdu.BicLayouts;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.PeerVectors;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

class BicTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private Bic bic;

    @BeforeEach
    void install() {
        bic = rig.install(new Bic(rig.runtime(), Configs.of(BicConfig.class, Map.of("rejectWhileFaulty", true))));
        rig.grant(9001, new Permission("bic.manage"), "all");
    }

    @Test
    void thePeersVectorsDecodeAndEncodeBack() throws IOException {
        List<PeerVectors.Vector> vectors = PeerVectors.of(SsType.BIC);
        assertThat(vectors.stream().map(PeerVectors.Vector::name).distinct()).hasSize(9);
        vectors.forEach(vector -> PeerVectors.assertComesBack(vector, new BicLayouts()));
    }

    @Test
    void aBarredCallerGetsNotification4AndTheCalledUserHearsNothing() {
        bar1001From(1002);
        Hearing heard = rig.call(1001, 1002);
        assertThat(heard.one(1001, DRelease.class).notification()).contains(Notification.of(4));
        assertThat(heard.radios()).containsExactly(1001);
        assertThat(rig.status(1001, 1002, 40_000).radios()).doesNotContain(1002);
        assertThat(rig.status(1003, 1002, 40_000).radios()).contains(1002);
        assertThat(rig.call(1002, 1001).typesBy(1001)).contains("D-SETUP");
    }

    @Test
    void hidingOnesIdentityIsNoWayRound() {
        bar1001From(1002);
        assertThat(rig.call(1001, Setup.to(1002).clir()).radios()).containsExactly(1001);
    }

    @Test
    void anEmergencyCallIsNeverBarred() {
        bar1001From(1002);
        assertThat(rig.call(1001, Setup.to(1002).emergency()).typesBy(1002)).contains("D-SETUP");
    }

    @Test
    void aGroupsBarringIsAboutCallsToTheGroupAlone() {
        bar1001From(2001);
        assertThat(rig.call(1001, 2001).radios()).containsExactly(1001);
        assertThat(rig.call(1001, 1002).typesBy(1002)).contains("D-SETUP");
        rig.hangUp(1001);
        assertThat(rig.call(1003, 2001).typesBy(1001)).contains("D-SETUP");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whileItIsFaultyOrSkippedCallsToThoseWithABarringCanBeRejected(boolean overloaded) {
        bar1001From(1002);
        bar1001From(2001);
        if (overloaded) {
            rig.configure("maxWaiting", 4);
            for (int waiting = 0; waiting < 4; waiting++) {
                rig.runtime().contextOf("bic").perform(DISPATCHER, Action.OPERATION, CompletableFuture::new);
            }
        } else {
            rig.stopForGood(bic);
        }
        assertThat(rig.call(1003, 1002).radios()).containsExactly(1003);
        assertThat(rig.call(1003, 2001).radios()).containsExactly(1003);
        assertThat(rig.status(1003, 1002, 40_000).radios()).doesNotContain(1002);
        assertThat(rig.status(1002, 1003, 40_000).radios()).contains(1003);
        assertThat(rig.call(1002, 1003).typesBy(1003)).contains("D-SETUP");
    }

    private void bar1001From(int party) {
        Rule rule = Rule.barring(List.of(new IdentityRange(HOME, 1001, 1001)), List.of());
        await(bic.define(DISPATCHER, ids(party), new Definition(Set.of(), rule, false, false)));
    }
}
