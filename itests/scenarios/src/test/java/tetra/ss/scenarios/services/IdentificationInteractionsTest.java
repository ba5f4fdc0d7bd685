package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.ci.api.Definition.NONE;
import static tetra.ss.ci.api.Restriction.DEFAULT;
import static tetra.ss.ci.api.Restriction.PERMANENT;
import static tetra.ss.rig.Hearing.ssIn;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.al.AlLayouts;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.cf.Cf;
import tetra.ss.cf.CfConfig;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.ci.Ci;
import tetra.ss.ci.CiConfig;
import tetra.ss.ci.api.Definition;
import tetra.ss.ci.api.Restriction;
import tetra.ss.ci.api.Result;
import tetra.ss.ci.pdu.CiLayouts;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.Watch;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;

/** Call Identification with other services (EN 300 392-12-1, 4.6 and 5.6), and with files. */
class IdentificationInteractionsTest {
    private static final String CI = "000001";

    @RegisterExtension
    final Rig rig = new Rig("grant 9001 ci.manage all");

    @TempDir
    Path folder;

    private final Ci ci = rig.install(new Ci(rig.runtime(), Configs.of(CiConfig.class, Map.of())));

    @Test
    void tpiNamesNoTalkerUnderClir() {
        installTpi(2001);
        define(1002, NONE.withClir(DEFAULT));
        rig.call(1001, 2001);
        rig.cease(1001);

        Hearing heard = rig.talk(1002, DemandPriority.LOW);

        assertThat(heard.ssBy(1003)).containsExactly(bits("000011 10001 1 0"));
        assertThat(digits(heard, 1003)).doesNotContain(n(1002, 24));
        rig.cease(1002);
        define(1002, NONE.withClir(Restriction.OFF));
        assertThat(digits(rig.talk(1002, DemandPriority.LOW), 1003)).contains(n(1002, 24), Wire.latin1("Ben"));
    }

    @Test
    void tpiAlwaysSendsInformWhereDSetupNamesACallerWhoIsNotTheTalker() {
        installTpi(2001);
        rig.power(1003, false);
        rig.call(1001, 2001);
        rig.cease(1001);
        rig.talk(1002, DemandPriority.LOW);

        DSetup late = rig.power(1003, true).one(1003, DSetup.class);

        assertThat(late.callingParty()).contains(new Ssi(1001));
        assertThat(ssIn(late))
                .singleElement()
                .asString()
                .startsWith("00001110001")
                .contains(n(1002, 24));
    }

    @Test
    void tpiStillServesAUserWhoIsUnderClir() {
        installTpi(1001);
        define(1001, NONE.withClir(PERMANENT));

        assertThat(digits(rig.call(1002, 1001), 1001)).contains(n(1002, 24), Wire.latin1("Ben"));
    }

    @Test
    void tpiHasDConnectToItselfWhereTheConnectedUserTalksFirst() {
        installTpi(1001);
        define(1001, NONE.withColp(true));

        Hearing heard = rig.call(1001, Setup.to(1002).otherTalksFirst());

        assertThat(ssIn(heard.one(1001, DConnect.class)))
                .singleElement()
                .asString()
                .startsWith("00001110001");
        assertThat(ssIn(heard.one(1001, DInfo.class))).containsExactly(naming(1002));
        assertThat(heard.typesBy(1001)).endsWith("D-CONNECT", "D-INFO");
    }

    @Test
    void colrComesBeforeTpiForTheWholeCall() {
        installTpi(1001);
        define(1002, NONE.withColr(DEFAULT));

        Hearing connected = rig.call(1001, Setup.to(1002).otherTalksFirst());
        rig.cease(1002);
        Hearing granted = rig.talk(1002, DemandPriority.LOW);

        assertThat(List.of(connected, granted)).allSatisfy(heard -> {
            assertThat(heard.ssBy(1001)).containsExactly(bits("000011 10001 1 0"));
            assertThat(digits(heard, 1001)).doesNotContain(n(1002, 24));
        });
    }

    @Test
    void colpNamesTheLastForwardedToUserUnlessTheyAreHidden() {
        Cf cf = rig.install(new Cf(rig.runtime(), Configs.of(CfConfig.class, Map.of("provisionalPdus", true))));
        await(cf.activate(DISPATCHER, ids(1002), Forwarding.of(Condition.UNCONDITIONAL, id(1003))));
        define(1001, NONE.withColp(true));
        define(1002, NONE.withColr(PERMANENT));

        Hearing heard = rig.call(1001, 1002);
        assertThat(ssIn(heard.one(1001, DConnect.class))).containsExactly(naming(1003));
        assertThat(digits(heard, 1003)).as("COLR does not hide who forwards").contains(n(1002, 24));
        rig.hangUp(1001);

        define(1002, NONE.withClir(PERMANENT));
        define(1003, NONE.withColr(DEFAULT));
        heard = rig.call(1001, 1002);
        assertThat(digits(heard, 1001)).doesNotContain(n(1003, 24));
        assertThat(digits(heard, 1003)).as("CLIR does").doesNotContain(n(1002, 24));
        rig.hangUp(1001);

        define(1001, NONE.withOverridesColr(true));
        assertThat(rig.call(1001, 1002).ssBy(1001))
                .filteredOn(pdu -> pdu.contains(n(1003, 24)))
                .containsExactly(naming(1003));
    }

    @Test
    void anOverrideOfClirDoesNotPassToTheForwardedToUser() {
        Cf cf = rig.install(new Cf(rig.runtime(), Configs.of(CfConfig.class, Map.of())));
        await(cf.activate(DISPATCHER, ids(1002), Forwarding.of(Condition.NO_REPLY, id(1003))));
        define(1001, NONE.withClir(PERMANENT));
        define(1002, NONE.withOverridesClir(true));
        rig.radio(1002).answerByItself(false);

        assertThat(rig.call(1001, Setup.to(1002).hook()).one(1002, DSetup.class).callingParty())
                .isPresent();
        assertThat(rig.advance(Duration.ofSeconds(20)).one(1003, DSetup.class).callingParty())
                .isEmpty();
    }

    @Test
    void dlSeesThroughClirAndTheCallerIsNotTold() {
        Dl dl = rig.install(new Dl(rig.runtime(), Configs.of(DlConfig.class, Map.of())));
        await(dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING));
        define(1001, NONE.withClir(PERMANENT));

        Hearing heard = rig.call(1001, 1002);

        assertThat(heard.one(9001, DSetup.class).callingParty()).contains(new Ssi(1001));
        assertThat(heard.one(1002, DSetup.class).callingParty()).isEmpty();
        assertThat(heard.ssBy(1001)).isEmpty();
    }

    @Test
    void alNeverNamesTheDispatcherEvenToAUserWhoOverrides() {
        Al al = rig.install(new Al(rig.runtime(), Configs.of(AlConfig.class, Map.of())));
        define(9001, NONE.withClir(PERMANENT).withColp(true).withOverridesColr(true));
        define(1002, NONE.withOverridesClir(true).withColr(PERMANENT));

        Hearing heard = rig.observe(() -> al.invoke(DISPATCHER, id(1002), Optional.empty()));

        assertThat(heard.one(1002, DSetup.class).callingParty()).isEmpty();
        assertThat(heard.ssBy(1002)).noneMatch(pdu -> pdu.startsWith(CI));
    }

    @Test
    void aUserWhoAsksToBeHeardIsNamedInSpiteOfClir() {
        Al al = rig.install(new Al(rig.runtime(), Configs.of(AlConfig.class, Map.of())));
        define(1002, NONE.withClir(PERMANENT));

        Hearing heard = rig.observe(() -> al.askToBeHeard(user(1002), id(9001)));

        assertThat(heard.one(9001, DSetup.class).callingParty()).contains(new Ssi(1002));
    }

    @Test
    void alsDraftKeepsSsType1AndClirGoesOn() {
        rig.install(new Al(rig.runtime(), Configs.of(AlConfig.class, Map.of("dialect", "draft-1996"))));
        define(1003, NONE.withClir(PERMANENT));

        Hearing heard = rig.call(9001, Setup.to(1001).carrying(CI, "0101", ssi(1001), "0"));

        assertThat(ssIn(heard.one(9001, DConnect.class))).containsExactly(bits(CI, "0101", ssi(1001), "0000 0"));
        assertThat(rig.ask(9001, CI, "0011 0000", ssi(1001), "0"))
                .containsExactly(bits(CI, "0011 0000", ssi(1001), "000 0"));
        assertThat(rig.call(1003, 1002).one(1002, DSetup.class).callingParty()).isEmpty();
    }

    @Test
    void aTraceTellsThePdusOfAlsDraftFromCisWhicheverCameFirst() {
        SsPdu override = new SsPdu(Bits.parse(bits(CI, "01010 0")));
        SsPdu result = new SsPdu(Bits.parse(bits(CI, "0101", ssi(1001), "0000 0")));

        for (List<PduLayouts> order :
                List.of(List.of(new AlLayouts(), new CiLayouts()), List.of(new CiLayouts(), new AlLayouts()))) {
            PduLayouts both = PduLayouts.joining(order);
            assertThat(both.find(override, Direction.DOWN).orElseThrow().name()).isEqualTo("CI INFORM5 COLR OVERRIDE");
            assertThat(both.find(result, Direction.DOWN).orElseThrow().name()).isEqualTo("AL-1996 INVOKE-RESULT");
        }
    }

    @Test
    void aFileSetsTheColumnsThatItHasAndComesBack() throws IOException {
        load("ssi,colp,override\n1001,on,both\n1002,,\n");
        load("ISSI;CLIR\r\n1001;Permanent\r\n");
        assertThatThrownBy(() -> load("ssi,clir\n1003,default\n1002,yes\n2001,default\n"))
                .hasMessageContainingAll(
                        "row 3: clir must be permanent|default|off", "row 4: 901-1-2001: not for groups");

        List<List<String>> rows = new ArrayList<>();
        ci.rowKinds().get(0).export(DISPATCHER, rows::add);
        assertThat(rows).containsExactly(List.of("1001", "permanent", "off", "on", "on", "both"));
    }

    private void load(String text) throws IOException {
        Provisioner provisioner = new Provisioner(
                rig.core().contextOf("ci").directory(), rig.core().grants(), rig.clock());
        provisioner.addSource(ci);
        provisioner.importRows(
                DISPATCHER,
                "identifications",
                Files.writeString(folder.resolve("rows.csv"), text),
                Provisioning.Options.PLAIN);
    }

    private void installTpi(int served) {
        Tpi tpi = rig.install(new Tpi(rig.runtime()));
        await(tpi.define(DISPATCHER, ids(1002), List.of(MnemonicName.of("Ben"))));
        await(tpi.activate(DISPATCHER, ids(served), ActivationRequest.both(Delivery.IDENTITY_AND_NAME)));
    }

    private void define(int party, Definition definition) {
        assertThat(await(ci.define(DISPATCHER, ids(party), definition))).allMatch(Result.Profile.class::isInstance);
    }

    private static String naming(int party) {
        return bits(CI, "01000 1 1", ssi(party), "0 0");
    }

    private static String digits(Hearing heard, int radio) {
        return String.join(" ", heard.bitsBy(radio));
    }
}
