package tetra.ss.scenarios.isi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Indication;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** As {@link ForeignGroupCallTest}, on links that lose what the test tells them to. */
class ConsentLapseTest {
    /** One is recorded under the target, and one under the called group. */
    private static final String GIVEN = "STARTED consent to attachment given";

    private static final Requester MONITOR = Requester.trusted(ONE.tsi(9001));

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks();

    private final Link toTwo = new Link(net.one, net.two);
    private final Link toOne = new Link(net.two, net.one);
    private final Dl controlling = install(net.one);
    private final Dl watching = install(net.two);

    private static final class Link implements IsiLink {
        private final Side from;
        private final Side to;
        private volatile boolean down;
        private volatile boolean silent;

        Link(Side from, Side to) {
            this.from = from;
            this.to = to;
            from.core.transport().add(this);
        }

        @Override
        public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
            return down ? Optional.empty() : Optional.of(Requester.SecurityClass.CLASS_2);
        }

        @Override
        public CompletionStage<Void> send(Mni peer, byte[] apdu) {
            return silent ? completedFuture(null) : to.core.inbox().receive(from.swmi.network(), apdu);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRenewalOrItsAnswerThatMeetsALinkBeingReconfiguredEndsNothing(boolean answerLost) {
        join();
        Link link = answerLost ? toTwo : toOne;
        link.down = true;
        assertThat(net.advance(Duration.ofSeconds(10)).all()).isEmpty();
        link.down = false;

        for (int step = 0; step < 5; step++) {
            assertThat(net.advance(Duration.ofSeconds(50)).all()).isEmpty();
        }
        assertThat(net.one.audit()).containsExactly(GIVEN, GIVEN);
    }

    @Test
    void aWithdrawalThatIsLostTakesEffectAtTheNextRenewal() {
        join();
        toTwo.silent = true;
        net.observe(() -> net.one.revoke(MONITOR.identity(), DiscreetListening.LISTEN));
        toTwo.silent = false;

        assertThat(net.advance(Duration.ofSeconds(10)).typesBy(9001)).containsExactly("D-RELEASE");
    }

    @Test
    void anUpdateOfTheServiceInEitherNetworkEndsNothing() {
        join();
        net.one.core.remove(controlling);
        net.two.core.remove(watching);
        install(net.one);
        install(net.two);

        assertThat(net.advance(Duration.ofSeconds(10)).all()).isEmpty();
        assertThat(net.one.audit()).containsExactly(GIVEN, GIVEN);
    }

    @Test
    void aNewCoreInEitherNetworkKeepsTheConsentRenewsItAndEndsIt() {
        join();
        List<String> asking = net.two.audit();

        upgradeCore(toTwo);
        upgradeCore(toOne);

        for (int step = 0; step < 8; step++) {
            assertThat(net.advance(Duration.ofSeconds(50)).all()).isEmpty();
        }
        assertThat(net.one.audit()).containsExactly(GIVEN, GIVEN);
        assertThat(net.two.audit()).isEqualTo(asking);
        assertThat(net.observe(() -> net.one.revoke(MONITOR.identity(), DiscreetListening.LISTEN))
                        .typesBy(9001))
                .containsExactly("D-RELEASE");
        assertThat(net.one.audit()).endsWith("ENDED consent to attachment ended, grant withdrawn");
    }

    @Test
    void aRenewalThatIsNeverAnsweredEndsTheListeningUnderANewCoreToo() {
        join();
        toOne.silent = true;
        net.advance(Duration.ofSeconds(10));

        upgradeCore(toOne);

        assertThat(net.advance(Duration.ofSeconds(121)).typesBy(9001)).containsExactly("D-RELEASE");
    }

    @Test
    void aRequestThatThePeerNeverAnswersGetsItsRejectFromTheNextCoreAndTheNextRequestItsTurn() {
        toTwo.silent = true;
        String request = Wire.bits(Wire.n(SsType.TPI.code(), 6), "01001 0001 01", Wire.n(1101, 24), "0");
        assertThat(net.ask(9001, TwoNetworks.TO_TWO, request)).isEmpty();
        assertThat(net.ask(9001, TwoNetworks.TO_TWO, request)).isEmpty();
        upgradeCore(toTwo);
        toTwo.silent = false;

        assertThat(net.advance(Duration.ofSeconds(121)).ssBy(9001))
                .containsExactly(
                        SsPdu.isiProblem(SsType.TPI).bits().toString(),
                        SsPdu.notSupported(SsType.TPI).bits().toString());
    }

    @Test
    void aConsentThatMovesToAnotherGrantNeverShowsAsEnded() {
        Tsi monitor = MONITOR.identity();
        net.one.revoke(monitor, DiscreetListening.LISTEN);
        // An expiry, since the record of a revocation would keep the writer busy and so join two commits.
        Optional<Instant> soon = Optional.of(net.lab.clock().now().plusSeconds(30));
        Rig.await(net.one
                .core
                .grants()
                .grant(monitor, monitor, DiscreetListening.LISTEN, IdentityRange.allOf(TWO), soon));
        join();
        net.one.grant(monitor, DiscreetListening.LISTEN, TWO);
        List<AuditEvent.Kind> lastOnDisk = new CopyOnWriteArrayList<>();
        net.one.beforeCommit = () -> net.one.store.journal("audit").read(1, Integer.MAX_VALUE).values().stream()
                .reduce((first, later) -> later)
                .ifPresent(
                        line -> lastOnDisk.add(AuditRecord.parse(line).event().kind()));
        net.advance(Duration.ofSeconds(31));

        String moved = "ENDED consent to attachment goes on under another grant";
        assertThat(net.one.audit()).endsWith(moved, moved, GIVEN, GIVEN);
        assertThat(lastOnDisk).isNotEmpty().doesNotContain(AuditEvent.Kind.ENDED);
    }

    @Test
    void consentEndsWithTheServiceThatGaveIt() {
        join();
        net.one.core.remove(controlling);

        assertThat(net.advance(Duration.ofSeconds(61)).typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(net.one.audit()).contains("ENDED consent to attachment ended, service stopped");
    }

    @Test
    void noRenewalIsSentOnceProvisionalPdusAreOff() {
        join();
        net.two.install(new Dl(net.two.core, Configs.of(DlConfig.class, Map.of())));

        assertThat(net.advance(Duration.ofSeconds(10)).typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(net.two.audit()).endsWith("ENDED network 901-1 cannot be asked");
    }

    @Test
    void aMonitorWhoIsRefusedCannotLookUpWhoTalks() {
        List<Indication> told = new CopyOnWriteArrayList<>();
        watching.addListener(told::add);
        net.one.revoke(MONITOR.identity(), DiscreetListening.LISTEN);
        join();
        net.cease(1002);
        net.talk(1003, DemandPriority.LOW);

        assertThat(Rig.await(watching.calls(MONITOR)))
                .singleElement()
                .satisfies(open -> assertThat(open.call().talker()).isEmpty());
        assertThat(told)
                .singleElement()
                .satisfies(inform -> assertThat(inform.call().talker()).isEmpty());
    }

    @Test
    void nobodyBreaksInOnAnAttachmentThatStillAwaitsConsent() {
        toOne.silent = true;
        join();
        toOne.silent = false;
        long call = Rig.await(watching.calls(MONITOR)).get(0).id();

        assertThat(Rig.await(watching.intrude(MONITOR, call))).isEqualTo(Outcome.NOT_MONITORING);
        assertThat(net.two.audit()).doesNotContain("STARTED intruder");
    }

    private static void upgradeCore(Link link) {
        link.from.upgradeCore();
        link.from.core.transport().add(link);
        install(link.from);
    }

    private void join() {
        Rig.await(watching.activate(MONITOR, List.of(TWO.tsi(1101)), Watch.EVERYTHING));
        net.call(1002, Setup.to(2001));
        net.call(1101, Setup.to(2001));
    }

    private static Dl install(Side side) {
        return side.install(new Dl(side.core, Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
    }
}
