package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.codec.cmce.DSdsData;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.USdsData;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.lab.radio.TextMessage;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** The options of a short number, with every service installed. 1001's number 7 stands for 1002. */
class ShortNumberOptionsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Operator operator = new Operator(rig);

    @BeforeEach
    void installAll() {
        Stream.of(Service.values()).forEach(operator::install);
    }

    @ParameterizedTest
    @CsvSource({
        "boc:define 1001 barred 1002, override-boc, override-bic",
        "bic:define 1002 barred 1001, override-bic, override-boc",
        "cad:define 1001 outgoing 9001, override-outgoing-cad, override-incoming-cad",
        "cad:define 1002 incoming 9001, override-incoming-cad, override-outgoing-cad",
    })
    void anOptionOverridesItsOwnServiceAndOnlyForThatNumber(String restriction, String option, String others) {
        operator.run(restriction);
        assertThat(dial(others).radios(DSetup.class)).isEmpty();
        assertThat(dial(option).radios(DSetup.class)).containsExactly(1002);
        assertThat(rig.call(1001, 1002).radios(DSetup.class)).isEmpty();
    }

    @Test
    void barringIsOverriddenForShortDataToo() {
        operator.run("boc:define 1001 barred 1002");
        operator.run("bic:define 1002 barred 1001");
        assertThat(recipientsOfText("override-boc")).isEmpty();
        assertThat(recipientsOfText("override-bic")).isEmpty();
        assertThat(recipientsOfText("override-boc override-bic")).containsExactly(1002);
    }

    @Test
    void anOverrideDoesNotFollowAForwardedCall() {
        operator.run("cf:activate 1002 unconditional 1003");
        assertThat(dial("override-bic").radios(DSetup.class)).containsExactly(1003);
        operator.run("bic:define 1003 barred 1001");
        assertThat(dial("override-bic").radios(DSetup.class)).isEmpty();
    }

    @Test
    void aNumberThatStandsForAGroupGetsTheGroupsPriorityAndArea() {
        operator.run("sna:define 1001 7 2001");
        operator.run("pc:define 1001 1 2");
        operator.run("pc:define 2001 1 9");
        operator.run("as:define 2001 1 sites 2");

        Hearing heard = rig.call(1001, Setup.toShortNumber(7).priority(8).area(1));

        assertThat(heard.radios(DSetup.class)).containsExactly(1003);
        assertThat(heard.one(1003, DSetup.class).priority().code()).isEqualTo(8);
    }

    @Test
    void tpiIsInvokedForOneCallAndRespectsClir() {
        operator.run("tpi:define 1002 Bea");
        assertThat(heardByTheCaller("")).doesNotContain(Wire.n(1002, 24), Wire.latin1("Bea"));
        assertThat(heardByTheCaller("invoke-tpi")).contains(Wire.n(1002, 24)).doesNotContain(Wire.latin1("Bea"));
        assertThat(heardByTheCaller("invoke-tpi invoke-tpi-name")).contains(Wire.n(1002, 24), Wire.latin1("Bea"));

        rig.radio(1002).restrictIdentity(true);
        assertThat(heardByTheCaller("invoke-tpi invoke-tpi-name")).doesNotContain(Wire.n(1002, 24), Wire.latin1("Bea"));
    }

    @Test
    void clirIsOverriddenForThatNumberAlone() {
        operator.run("ci:restrict 1001 permanent");
        assertThat(dial("").one(1002, DSetup.class).callingParty()).isEmpty();
        assertThat(dial("override-clir").one(1002, DSetup.class).callingParty()).isPresent();
        assertThat(rig.call(1001, 1002).one(1002, DSetup.class).callingParty()).isEmpty();
    }

    @Test
    void colpNamesTheUserWhoAnswersUnlessTheyAreUnderColr() {
        assertThat(heardByTheCaller("invoke-colp")).contains(Wire.n(1002, 24));
        operator.run("ci:colr 1002 permanent");
        assertThat(heardByTheCaller("invoke-colp")).doesNotContain(Wire.n(1002, 24));
    }

    private String heardByTheCaller(String options) {
        return String.join(" ", dial(options).bitsBy(1001));
    }

    private Set<Integer> recipientsOfText(String options) {
        operator.run("sna:define 1001 7 1002 " + options);
        return rig.send(1001, USdsData.of(0, new ShortNumber(7), TextMessage.of("Hello")))
                .radios(DSdsData.class);
    }

    /** Defines the number, makes a call in which 1002 talks first, and ends it. */
    private Hearing dial(String options) {
        operator.run("sna:define 1001 7 1002 " + options);
        Hearing heard = rig.call(1001, Setup.toShortNumber(7).otherTalksFirst());
        if (!rig.radio(1001).calls().isEmpty()) {
            rig.hangUp(1001);
        }
        return heard;
    }
}
