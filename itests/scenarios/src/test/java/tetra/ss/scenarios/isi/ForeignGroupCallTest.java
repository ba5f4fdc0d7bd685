package tetra.ss.scenarios.isi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.identity.Mni;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Indication;
import tetra.ss.dl.api.MonitoredCall;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

/** 901-2 watches its user 1101 for dispatcher 9001, and 1101 joins a call of group 2001, which 901-1 controls. */
class ForeignGroupCallTest {
    /** One is recorded under the target, and one under the called group. */
    private static final String GIVEN = "STARTED consent to attachment given";

    private static final Requester MONITOR = Requester.trusted(TwoNetworks.ONE.tsi(9001));

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks().overSip();

    private final Dl controlling = install(net.one, true);
    private final Dl watching = install(net.two, true);

    @Test
    void theControllingNetworkChecksItsGrantAndKeepsItsOwnRecord() {
        assertThat(join().typesBy(9001)).containsOnlyOnce("D-SETUP");
        net.hangUp(1002);

        String ended = "ENDED consent to attachment ended, listening ended";
        assertThat(net.one.audit()).containsExactly(GIVEN, GIVEN, ended, ended);
        assertThat(net.one.store.journal("audit").read(1, Integer.MAX_VALUE).values())
                .filteredOn(line -> line.matches(".*, grant \\d+, lasted [\\d.]+ s: consent.*"))
                .extracting(line -> AuditRecord.parse(line).event().target().toString())
                .containsExactly("901-2-1101", "901-1-2001");
        assertThat(net.two.audit())
                .containsSequence("STARTED attached", "ENDED call released")
                .endsWith("ENDED call released");
    }

    @Test
    void withoutItsGrantNothingIsHeard() {
        net.one.revoke(MONITOR.identity(), DiscreetListening.LISTEN);

        assertThat(join().radios()).doesNotContain(9001);
        assertThat(net.one.audit()).containsExactly("REFUSED consent to attachment refused, not authorized");
        assertThat(net.two.audit()).endsWith("REFUSED network 901-1 does not consent");
    }

    @Test
    void itsRevocationCutsTheMonitorOffAndNobodyElse() {
        join();

        Hearing heard = net.observe(() -> net.one.revoke(MONITOR.identity(), DiscreetListening.LISTEN));

        assertThat(heard.typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(heard.radios()).containsExactly(9001);
        assertThat(net.two.audit()).endsWith("ENDED network 901-1 does not consent");
    }

    @Test
    void norIsAnythingHeardWhereItLacksDl() {
        net.stopForGood(net.one, controlling);

        assertThat(join().radios()).doesNotContain(9001);
        assertThat(net.two.audit()).endsWith("REFUSED network 901-1 does not consent");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void norWhereEitherNetworkHasProvisionalPdusOff(boolean controller) {
        install(controller ? net.one : net.two, false);

        assertThat(join().radios()).doesNotContain(9001);
        assertThat(net.two.audit())
                .endsWith("REFUSED network 901-1 " + (controller ? "does not consent" : "cannot be asked"));
    }

    @Test
    void consentIsRenewedWithoutARecordEvenAfterTheLicenceHasRunOut() {
        join();
        net.lab.licence().set("isi", false);
        net.lab.licence().set("dl", false);

        for (int leap = 0; leap < 4; leap++) {
            assertThat(net.advance(Duration.ofMinutes(5)).all()).isEmpty();
        }
        assertThat(net.one.audit()).containsExactly(GIVEN, GIVEN);
    }

    @Test
    void aLostLinkEndsTheListeningAndBothNetworksRecordThat() {
        join();
        net.two.stopLink();
        net.one.stopLink();
        // The renewal falls due, and then its time runs out.
        net.advance(Duration.ofSeconds(61));

        assertThat(net.advance(Duration.ofSeconds(121)).typesBy(9001)).containsExactly("D-RELEASE");
        net.advance(Duration.ofMinutes(5));
        assertThat(net.two.audit()).endsWith("ENDED network 901-1 does not answer");
        assertThat(net.one.audit()).endsWith("ENDED consent to attachment ended, not renewed");
    }

    @Test
    void whileItIsSilentTheMonitorLearnsOfNoTalkerAndThenIsRefused() {
        net.two.core.transport().add(new IsiLink() {
            @Override
            public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
                return Optional.of(Requester.SecurityClass.CLASS_2);
            }

            @Override
            public CompletionStage<Void> send(Mni peer, byte[] apdu) {
                return completedFuture(null);
            }
        });
        List<Indication.Kind> told = new CopyOnWriteArrayList<>();
        watching.addListener(indication -> told.add(indication.kind()));
        join();
        net.cease(1002);
        assertThat(net.talk(1003, DemandPriority.LOW).typesBy(1101)).contains("D-TX GRANTED");

        assertThat(Rig.await(watching.calls(MONITOR)))
                .extracting(MonitoredCall::hearing)
                .containsExactly(false);
        assertThat(net.advance(Duration.ofSeconds(61)).all()).isEmpty();
        assertThat(net.two.audit()).endsWith("REFUSED network 901-1 does not answer");
        assertThat(told).containsExactly(Indication.Kind.INFORM);
    }

    @Test
    void intrusionAndForcedReleaseNeedItsGrantsToo() {
        join();
        long call = Rig.await(watching.calls(MONITOR)).get(0).id();
        net.one.revoke(MONITOR.identity(), DiscreetListening.INTRUDE);
        net.one.revoke(MONITOR.identity(), DiscreetListening.FORCE_RELEASE);

        assertThat(net.observe(() -> assertThat(List.of(
                                        Rig.await(watching.intrude(MONITOR, call)),
                                        Rig.await(watching.forceRelease(MONITOR, call))))
                                .containsOnly(Outcome.NOT_AUTHORIZED))
                        .all())
                .isEmpty();

        net.one.grant(MONITOR.identity(), DiscreetListening.INTRUDE, TwoNetworks.TWO);
        net.one.grant(MONITOR.identity(), DiscreetListening.FORCE_RELEASE, TwoNetworks.TWO);
        assertThat(net.observe(() -> Rig.await(watching.intrude(MONITOR, call))).typesBy(9001))
                .contains("D-TX GRANTED");
        assertThat(net.observe(() -> Rig.await(watching.forceRelease(MONITOR, call)))
                        .typesBy(1003))
                .containsExactly("D-RELEASE");
        assertThat(net.one.audit())
                .contains("STARTED consent to intrusion given", "DONE consent to forced release given");
    }

    private Hearing join() {
        Rig.await(watching.activate(MONITOR, List.of(TwoNetworks.TWO.tsi(1101)), Watch.EVERYTHING));
        net.call(1002, Setup.to(2001));
        return net.call(1101, Setup.to(2001));
    }

    private static Dl install(Side side, boolean provisionalPdus) {
        return side.install(new Dl(side.core, Configs.of(DlConfig.class, Map.of("provisionalPdus", provisionalPdus))));
    }
}
