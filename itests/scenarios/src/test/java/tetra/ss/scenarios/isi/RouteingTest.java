package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.tsi;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.Apdu.Cause;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.isi.IsiMessage.Route;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.CoreConfig;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** EN 300 392-9 clauses 9, 11.1, 11.2.2 and 13.2.4 in 901-1, with the test playing the networks at the other end of the link. */
class RouteingTest extends PlayedPeers {
    @Test
    void aRequestGoesOutWithItsSourceAndAnAnswerWithoutOurExtensionEndsIt() {
        assertThat(net.ask(1001, TO_TWO, INTERROGATE)).isEmpty();
        assertThat(last().message())
                .isEqualTo(IsiMessage.of(Route.RADIO_TO_NETWORK, ONE.tsi(1001), List.of(pdu(INTERROGATE))));

        assertThat(from(TWO, invoke(Route.NETWORK_TO_RADIO, ONE.tsi(1001), ACK)).ssBy(1001))
                .containsExactly(ACK.bits().toString());
        assertThat(net.advance(Duration.ofMinutes(3)).all()).isEmpty();
    }

    @Test
    void silenceIsAnIsiProblemAndTheLateAnswerIsDropped() {
        net.ask(1001, TO_TWO, INTERROGATE);

        assertThat(net.advance(Duration.ofSeconds(121)).ssBy(1001)).containsExactly(ISI_PROBLEM);
        assertThat(from(TWO, answer(1, last().id())).all()).isEmpty();
    }

    @Test
    void howeverLateAnAnswerIsItDoesNotPassForThatOfTheNextRequest() {
        net.ask(1001, TO_TWO, INTERROGATE);
        int givenUp = last().id();
        assertThat(net.advance(Duration.ofSeconds(121)).ssBy(1001)).containsExactly(ISI_PROBLEM);
        net.advance(Duration.ofDays(1));
        net.ask(1001, TO_TWO, INTERROGATE);
        int open = last().id();

        assertThat(from(TWO, answer(1, givenUp)).all()).isEmpty();
        assertThat(from(TWO, answer(2, open)).ssBy(1001))
                .containsExactly(ACK.bits().toString());
        assertThat(net.one.counter("isi.late")).isOne();
    }

    @Test
    void norDoesTheAnswerToARequestFromBeforeCoreStarted() {
        net.ask(1001, TO_TWO, INTERROGATE);
        int neverSent = last().id() ^ 1;

        assertThat(from(TWO, answer(1, neverSent)).all()).isEmpty();
        assertThat(net.one.counter("isi.late")).isOne();
    }

    @Test
    void everyPartOfAnAnswerPassesUntilTheTimeOut() {
        net.ask(1001, TO_TWO, INTERROGATE);
        int asked = last().id();

        assertThat(from(TWO, answer(1, asked)).ssBy(1001)).hasSize(1);
        assertThat(from(TWO, answer(2, asked)).ssBy(1001)).hasSize(1);
        net.advance(Duration.ofSeconds(121));
        net.ask(1001, TO_TWO, INTERROGATE);
        assertThat(from(TWO, answer(3, asked)).all()).isEmpty();
    }

    @Test
    void soIsSilenceAfterAnyRequestOfAServiceThatAlwaysAnswers() {
        net.one.install(new Dl(net.one.core, Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
        net.ask(9001, TO_TWO, "010100 01011", Wire.n(1, 14), "0");

        assertThat(net.advance(Duration.ofSeconds(121)).ssBy(9001)).containsExactly(bits("010100 00010 0"));
    }

    @Test
    void casesBAndCGiveTheirRejectsButOnlyFromThePeerThatWasAsked() {
        net.ask(1001, TO_TWO, INTERROGATE);
        Apdu unsupported = new Apdu.Unsupported(last().id(), List.of(SsPdu.actionNotSupported(SsType.TPI, 9)));
        assertThat(from(THREE, unsupported).all()).isEmpty();
        assertThat(from(TWO, unsupported).ssBy(1001)).containsExactly(bits("000011 00001 01001 0"));

        net.ask(1001, TO_TWO, INTERROGATE);
        assertThat(from(TWO, new Apdu.Unsupported(last().id(), List.of(SsPdu.notSupported(SsType.TPI))))
                        .ssBy(1001))
                .containsExactly(NOT_SUPPORTED);

        net.ask(1001, TO_TWO, INTERROGATE);
        assertThat(from(TWO, new Apdu.Failure(OptionalInt.of(last().id()), Cause.NO_ENTITY))
                        .ssBy(1001))
                .containsExactly(NOT_SUPPORTED);
        assertThat(sent).hasSize(3);
    }

    @ParameterizedTest
    @EnumSource(
            value = Cause.class,
            mode = EnumSource.Mode.EXCLUDE,
            names = {"NO_ENTITY", "RESULT_FOR_UNKNOWN_INVOKE", "RESULT_UNEXPECTED"})
    void aFaultyInvokeIsSentAgainTwiceAndThenIsAnIsiProblem(Cause cause) {
        net.ask(1001, TO_TWO, INTERROGATE);
        Apdu failure = new Apdu.Failure(OptionalInt.of(last().id()), cause);

        assertThat(from(TWO, failure).all()).isEmpty();
        assertThat(from(TWO, failure).all()).isEmpty();
        assertThat(from(TWO, failure).ssBy(1001)).containsExactly(ISI_PROBLEM);
        assertThat(from(TWO, failure).all()).isEmpty();
        assertThat(sent).hasSize(3).containsOnly(last());
    }

    @Test
    void nothingIsSentForAnUnknownNetworkAnotherSecurityClassAnUnauthenticatedRadioOrWithoutALicence() {
        assertThat(net.ask(1001, "11" + Wire.n(901, 10) + Wire.n(9, 14), INTERROGATE))
                .containsExactly(ISI_PROBLEM);
        assertThat(net.ask(1005, TO_TWO, INTERROGATE)).containsExactly(ISI_PROBLEM);
        assertThat(net.ask(1006, TO_TWO, INTERROGATE))
                .containsExactly(bits("000011 01010 0001", Wire.ssi(1001), "0 0 001 0"));
        net.lab.licence().set("isi", false);
        assertThat(net.ask(1001, TO_TWO, INTERROGATE)).containsExactly(ISI_PROBLEM);
        assertThat(sent).isEmpty();
    }

    @Test
    void aRequestNeedsAGrantHere() {
        Apdu request = invoke(Route.RADIO_TO_NETWORK, TWO.tsi(1101), pdu(INTERROGATE));
        from(TWO, request);

        assertThat(sent).hasSize(1);
        assertThat(last().message())
                .isEqualTo(IsiMessage.of(
                        Route.NETWORK_TO_RADIO,
                        TWO.tsi(1101),
                        List.of(pdu(bits("000011 01010 0001", tsi(ONE, 1001), "0 0 001 0")))));
        assertThat(net.one.counter("requests")).isOne();
    }

    @Test
    void aThirdNetworksVisitorIsServedUnderTheirGrantHereAndAnsweredWhereTheyAre() {
        net.one.grant(THREE.tsi(5), new Permission("tpi.manage"), ONE);
        net.one.grant(TWO.tsi(1101), new Permission("tpi.manage"), ONE);
        from(TWO, invoke(Route.RADIO_TO_NETWORK, TWO.tsi(1101), pdu(INTERROGATE)));
        List<SsPdu> granted = last().message().pdus();

        from(TWO, invoke(Route.RADIO_TO_NETWORK, THREE.tsi(5), pdu(INTERROGATE)));
        assertThat(last().message()).isEqualTo(IsiMessage.of(Route.NETWORK_TO_RADIO, THREE.tsi(5), granted));
        from(TWO, invoke(Route.RADIO_TO_NETWORK, THREE.tsi(6), pdu(INTERROGATE)));
        assertThat(last().message().pdus())
                .containsExactly(pdu(bits("000011 01010 0001", tsi(ONE, 1001), "0 0 001 0")))
                .isNotEqualTo(granted);
        assertThat(sentTo).containsOnly(TWO);

        net.one.core.configure(Configs.of(CoreConfig.class, Map.of("trustPeersVisitors", false)));
        from(TWO, invoke(Route.RADIO_TO_NETWORK, THREE.tsi(5), pdu(INTERROGATE)));
        assertThat(sent).last().isEqualTo(new Apdu.Failure(OptionalInt.of(1), Cause.UNSPECIFIED));
    }

    @Test
    void aPduInACallWithinThisNetworkStaysHereWhateverItsRouteing() {
        Hearing heard = net.call(1001, Setup.to(1002).carrying(Routeing.to(TWO), INTERROGATE));

        assertThat(heard.ssBy(1001)).singleElement().asString().startsWith(bits("000011 01010"));
        assertThat(sent).isEmpty();
    }

    @Test
    void aPeerDoesNotSpeakForThoseWhoAreKnownToBeElsewhere() {
        net.migrate(1101, ONE);
        for (Tsi user : List.of(TWO.tsi(1101), ONE.tsi(9001))) {
            from(TWO, invoke(Route.RADIO_TO_NETWORK, user, pdu(INTERROGATE)));
        }
        assertThat(from(TWO, invoke(Route.NETWORK_TO_RADIO, ONE.tsi(2001), ACK)).all())
                .isEmpty();
        assertThat(sent).hasSize(3).containsOnly(new Apdu.Failure(OptionalInt.of(1), Cause.UNSPECIFIED));

        net.migrate(1001, TWO);
        from(TWO, invoke(Route.RADIO_TO_NETWORK, ONE.tsi(1001), pdu(INTERROGATE)));
        assertThat(net.one.counter("requests")).isOne();
    }

    @Test
    void anAbsentRadioIsReportedUnlessTheServiceIsUnsupportedToo() {
        from(TWO, invoke(Route.NETWORK_TO_RADIO, ONE.tsi(3000), ACK));
        assertThat(last().message())
                .isEqualTo(IsiMessage.of(Route.SERVING_TO_NETWORK, ONE.tsi(3000), List.of(pdu(ISI_PROBLEM))));

        from(TWO, invoke(Route.NETWORK_TO_SERVING, ONE.tsi(3000), pdu("001110 00101 0")));
        assertThat(sent).hasSize(2).last().isEqualTo(new Apdu.Unsupported(1, List.of(SsPdu.notSupported(SsType.LE))));
    }

    @Test
    void theHomeRelaysToAMigratedRadioButNeverBackOrOnward() {
        net.migrate(1001, TWO);

        from(THREE, invoke(Route.NETWORK_TO_RADIO, ONE.tsi(1001), ACK));
        assertThat(sentTo).containsExactly(TWO);
        assertThat(last().message()).isEqualTo(IsiMessage.of(Route.NETWORK_TO_RADIO, ONE.tsi(1001), List.of(ACK)));

        from(TWO, invoke(Route.NETWORK_TO_RADIO, ONE.tsi(1001), ACK));
        from(TWO, invoke(Route.NETWORK_TO_RADIO, THREE.tsi(5), ACK));
        assertThat(sentTo).containsExactly(TWO, TWO, TWO);
        assertThat(sent.subList(1, 3))
                .allMatch(apdu -> ((Apdu.Invoke) apdu).message().pdus().equals(List.of(pdu(ISI_PROBLEM))));
    }

    @Test
    void aSignalThatNoServiceTakesIsNotSupportedAndARejectIsNeverAnswered() {
        from(
                TWO,
                new Apdu.Invoke(
                        1, IsiMessage.of(Route.NETWORK_TO_NETWORK, List.of(pdu(INTERROGATE))), OptionalInt.empty()));
        from(TWO, invoke(Route.SERVING_TO_NETWORK, TWO.tsi(1101), pdu(ISI_PROBLEM)));

        assertThat(sent).containsExactly(new Apdu.Unsupported(1, List.of(SsPdu.actionNotSupported(SsType.TPI, 9))));
    }
}
