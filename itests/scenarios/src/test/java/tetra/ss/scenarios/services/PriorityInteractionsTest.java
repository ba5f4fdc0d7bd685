package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.api.barring.CallBarring;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.priority.CallPriorities.Definition;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.bic.Bic;
import tetra.ss.bic.BicConfig;
import tetra.ss.cf.Cf;
import tetra.ss.cf.CfConfig;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.Watch;
import tetra.ss.lab.radio.Heard;
import tetra.ss.pc.Pc;
import tetra.ss.pc.PcConfig;
import tetra.ss.ppc.Ppc;
import tetra.ss.ppc.PpcConfig;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** PC and PPC with each other, with barring, forwarding, AL and DL, and with files. */
class PriorityInteractionsTest {
    private static final Duration WARNING = Duration.ofSeconds(3);

    @RegisterExtension
    final Rig rig = new Rig("user 1006..1007 site 1");

    @TempDir
    Path folder;

    private final Pc pc = rig.install(new Pc(rig.runtime(), Configs.of(PcConfig.class, Map.of())));
    private final Ppc ppc = rig.install(newPpc(rig));

    @Test
    void pcHoldsAPreEmptivePriorityUnlessPpcAllowsIt() {
        await(pc.define(DISPATCHER, ids(1001, 2001), Definition.of(Limits.between(1, 5))));
        assertThat(priorityTo(1002, 14)).isEqualTo(5);
        allow(ppc, 1001, 13);
        assertThat(priorityTo(1002, 14)).isEqualTo(13);
        assertThat(priorityTo(2001, 14)).isEqualTo(13);
        assertThat(priorityTo(1002, 11)).isEqualTo(5);
        allow(ppc, 1001, 0);
        assertThat(priorityTo(1002, 14)).isEqualTo(5);
    }

    @Test
    void anAlPduInTheSetUpIsNoWayRoundALimit() {
        rig.install(new Al(rig.runtime(), Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));
        await(pc.define(DISPATCHER, ids(1001), Definition.of(Limits.between(1, 5))));
        // AL INTERROGATE about 1001, which does not clear the call.
        Setup setup = Setup.to(1002).priority(14).carrying("010101 00101 0001 01" + Wire.n(1001, 24) + "0");

        assertThat(rig.call(1001, setup).one(1002, DSetup.class).priority().code())
                .isEqualTo(5);
    }

    @Test
    void preEmptionGoesBeforeForwardingOnBusy() {
        forward1002(Condition.BUSY);
        callBusy1002();
        assertThat(rig.advance(WARNING).radios(DSetup.class)).containsExactly(1002);
    }

    @Test
    void nobodyGivesWayToACallThatIsForwarded() {
        forward1002(Condition.UNCONDITIONAL);
        assertThat(callBusy1002().radios()).containsExactlyInAnyOrder(1001, 1004);
    }

    @Test
    void nobodyGivesWayToACallThatIsBarred() {
        Bic bic = rig.install(new Bic(rig.runtime(), Configs.of(BicConfig.class, Map.of())));
        Rule rule = Rule.barring(IdentityRange.covering(ids(1001)), List.of());
        await(bic.define(DISPATCHER, ids(1002), new CallBarring.Definition(Set.of(), rule, false, false)));
        assertThat(callBusy1002().radios()).containsExactly(1001);
        assertThat(rig.advance(WARNING).all()).isEmpty();
    }

    @Test
    void aCallToARadioUnderAlLooksAsIfItWereFree() {
        allow(ppc, 1001, 14);
        Hearing unheard = rig.call(1001, Setup.to(1002).priority(14));
        rig.hangUp(1001);
        listenTo(1002);
        Hearing heard = rig.call(1001, Setup.to(1002).priority(14));

        assertThat(heard.typesBy(1001)).isEqualTo(unheard.typesBy(1001)).contains("D-CONNECT");
        assertThat(heard.typesBy(1002))
                .containsSubsequence("D-RELEASE", "D-SETUP")
                .doesNotContain("D-INFO");
    }

    @Test
    void alGivesUpItsChannelWithNoWarning() {
        allow(ppc, 1006, 14);
        rig.channels(1, 1);
        listenTo(1002);
        assertThat(rig.call(1006, Setup.to(1007).priority(14)).radios()).containsExactly(1006);

        Hearing heard = rig.advance(WARNING);
        assertThat(heard.one(1002, DRelease.class).notification()).isEmpty();
        assertThat(heard.ssBy(1002)).noneMatch(pdu -> pdu.startsWith("010000"));
        assertThat(heard.typesBy(1006)).contains("D-CONNECT");
    }

    @ParameterizedTest
    @ValueSource(ints = {1002, 1007})
    void aWatchedCallIsPreEmptedAsAnyOther(int called) {
        assertThat(preEmpt(called, true)).isNotEmpty().isEqualTo(preEmpt(called, false));
    }

    private static List<Heard> preEmpt(int called, boolean watched) {
        try (Rig rig = new Rig("user 1006..1007 site 1")) {
            allow(rig.install(newPpc(rig)), 1006, 14);
            Dl dl = rig.install(new Dl(rig.runtime(), Configs.of(DlConfig.class, Map.of())));
            if (watched) {
                await(dl.activate(DISPATCHER, ids(1002), Watch.EVERYTHING));
            }
            rig.channels(1, 1);
            assertThat(rig.call(1001, 1002).radios().contains(9001)).isEqualTo(watched);
            return Stream.of(rig.call(1006, Setup.to(called).priority(14)), rig.advance(WARNING))
                    .flatMap(heard -> heard.all().stream())
                    .filter(heard -> heard.radio().ssi() != 9001)
                    .toList();
        }
    }

    @Test
    void rowsAreImportedInForceAndExportedAsTheyCame() throws IOException {
        load(pc, "ssi,low,high,data_high\n1001,3,7,\n1002,,4,none\n1003,,none,9\n");
        load(ppc, "ssi,priority,nonmembers\n2001,13,12\n1002,0,\n");

        assertThat(exported(pc)).containsExactly("1001,7,3,,", "1002,4,,none,", "1003,none,,9,");
        assertThat(exported(ppc)).containsExactly("1002,0,,,", "2001,13,12,,");
        assertThat(priorityTo(1002, 0)).isEqualTo(3);
        load(pc, "ssi,high\n1001,none\n1003,None\n");
        assertThat(exported(pc)).containsExactly("1002,4,,none,");
    }

    @Test
    void aBadRowIsNamedAndNothingIsImported() {
        assertThatThrownBy(() -> load(pc, "ssi,low,high\n1001,1,2\n1002,5,4\n1003,1,12\n1004,1,\n"))
                .hasMessageContainingAll("row 3: the low priority", "row 4: the high priority", "row 5: high");
        assertThat(exported(pc)).isEmpty();
    }

    private static Ppc newPpc(Rig rig) {
        return new Ppc(rig.runtime(), Configs.of(PpcConfig.class, Map.of()));
    }

    private static void allow(Ppc ppc, int user, int priority) {
        await(ppc.define(DISPATCHER, ids(user), Definition.of(Limits.upTo(priority))));
    }

    private int priorityTo(int called, int asked) {
        Hearing heard = rig.call(1001, Setup.to(called).priority(asked));
        rig.hangUp(1001);
        return heard.one(1002, DSetup.class).priority().code();
    }

    private Hearing callBusy1002() {
        allow(ppc, 1001, 14);
        rig.call(1002, 1003);
        return rig.call(1001, Setup.to(1002).priority(14));
    }

    private void forward1002(Condition condition) {
        Cf cf = rig.install(new Cf(rig.runtime(), Configs.of(CfConfig.class, Map.of())));
        await(cf.activate(DISPATCHER, ids(1002), Forwarding.of(condition, id(1004))));
    }

    private void listenTo(int user) {
        Al al = rig.install(new Al(rig.runtime(), Configs.of(AlConfig.class, Map.of())));
        assertThat(rig.observe(() -> await(al.invoke(DISPATCHER, id(user), Optional.empty())))
                        .radios(DSetup.class))
                .contains(user);
    }

    private void load(RowSource service, String text) throws IOException {
        Provisioner provisioner = new Provisioner(
                rig.core().contextOf("pc").directory(), rig.core().grants(), rig.clock());
        provisioner.addSource(service);
        Path file = Files.writeString(folder.resolve("rows.csv"), text);
        provisioner.importRows(DISPATCHER, service.rowKinds().get(0).name(), file, Provisioning.Options.PLAIN);
    }

    private static List<String> exported(RowSource service) {
        List<String> rows = new ArrayList<>();
        service.rowKinds().get(0).export(DISPATCHER, cells -> rows.add(String.join(",", cells)));
        return rows;
    }
}
