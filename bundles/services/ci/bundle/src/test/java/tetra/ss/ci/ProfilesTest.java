package tetra.ss.ci;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.ci.api.Definition.NONE;
import static tetra.ss.ci.api.Restriction.DEFAULT;
import static tetra.ss.ci.api.Restriction.PERMANENT;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.bits;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import tetra.ss.api.service.Action;
import tetra.ss.ci.api.Result;
import tetra.ss.ci.pdu.CiLayouts;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.PeerVectors;

class ProfilesTest extends CiScenario {
    @Test
    void aDefinitionChangesOnlyItsPartsAndOutlivesARestart() {
        define(1001, NONE.withClir(DEFAULT).withOverridesColr(true));
        await(ci.define(DISPATCHER, ids(1001, 1001), NONE.withColr(PERMANENT).withClip(false)));
        rig.restart();
        ci = rig.install(newCi(Map.of()));

        assertThat(await(ci.interrogate(user(1001), ids(1001, 1002))))
                .containsExactly(
                        new Result.Profile(DEFAULT, PERMANENT, false, false, false, true),
                        Result.Failure.NOT_AUTHORIZED);
        await(ci.remove(DISPATCHER, ids(1001)));
        assertThat(rig.store().table("ci.profiles").keys()).isEmpty();
    }

    @Test
    void eachRefusalHasItsCause() {
        rig.subscribe(1003, SsType.CI, false);

        assertThat(await(ci.define(user(1001), ids(1001), NONE.withOverridesClir(true))))
                .containsExactly(Result.Failure.NOT_AUTHORIZED);
        assertThat(await(ci.define(DISPATCHER, ids(3000, 2001, 1003), NONE.withClir(PERMANENT))))
                .containsExactly(
                        Result.Failure.UNKNOWN_IDENTITY, Result.Failure.NOT_FOR_GROUPS, Result.Failure.NOT_SUBSCRIBED);
    }

    @Test
    void theMigrationProfileIsTable10AndItsAnswerTable11() {
        Tsi visitor = new Mni(901, 2).tsi(1101);
        define(1001, NONE.withClir(PERMANENT));
        define(1002, NONE.withClir(DEFAULT));

        assertThat(ci.exportProfile(id(1001))).contains(Bits.parse(bits(CI, "0000000")));
        assertThat(ci.exportProfile(id(1002))).contains(Bits.parse(bits(CI, "0000001 0")));
        assertThat(await(rig.runtime()
                        .contextOf("ci")
                        .perform(
                                DISPATCHER,
                                Action.OPERATION,
                                () -> ci.adoptProfile(visitor, Optional.of(Bits.parse(bits(CI, "0000000")))))))
                .contains(Bits.parse(bits(CI, "0000000 0")));
    }

    @Test
    void thePeersVectorsDecodeAndEncodeBack() throws IOException {
        // The peer leaves out the closing bit, which annex E requires.
        assertThat(PeerVectors.of(SsType.CI))
                .isNotEmpty()
                .allSatisfy(vector -> PeerVectors.assertComesBack(
                        new PeerVectors.Vector(vector.name(), vector.bits() + "0"), new CiLayouts()));
    }
}
