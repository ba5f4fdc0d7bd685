package tetra.ss.dl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static tetra.ss.dl.DlWire.inform;
import static tetra.ss.dl.DlWire.pdu;
import static tetra.ss.dl.api.DiscreetListening.FORCE_RELEASE;
import static tetra.ss.dl.api.DiscreetListening.LISTEN;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.HOME_EXTENSION;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.store.Table;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.Activation;
import tetra.ss.dl.api.Activation.AccessPriority;
import tetra.ss.dl.api.ActivationResult;
import tetra.ss.dl.api.Indication;
import tetra.ss.dl.api.IndicationListener;
import tetra.ss.dl.api.InformDetails;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

/** The parameters of ACTIVATE, and the elements of INFORM. */
class ActivationTest {
    private static final Set<Traffic> BOTH = Set.of(Traffic.values());
    private static final Activation FOR_9002 = Activation.of(Watch.EVERYTHING).withMonitor(Optional.of(id(9002)));
    private static final String ON_1001 = bits("0001", ssi(1001));
    private static final String AT_ONCE = bits("0 1", n(0, 8));

    @RegisterExtension
    final Rig rig = new Rig();

    private Dl dl = install();

    @Test
    void anotherMonitorIsToldAndJoinedAndTheTrailNamesBoth() {
        rig.grant(9002, LISTEN, "1001");
        String other = bits("1 1", ssi(9002));

        assertThat(rig.ask(9001, pdu(5, ON_1001, "11 1", AT_ONCE, other, "0 0")))
                .containsExactly(pdu(6, ON_1001, "0 0000 11", AT_ONCE, other, "0 0 0"));
        rig.restart();
        dl = install();
        Hearing start = rig.call(1001, 1002);

        assertThat(start.typesBy(9002)).contains("D-SETUP");
        assertThat(start.ssBy(9002)).first().isEqualTo(inform(1, 1001, 1001, 1002, "0000"));
        assertThat(start.by(9001)).isEmpty();
        assertThat(rig.audit().get(0))
                .extracting(AuditEvent::kind, AuditEvent::actor, AuditEvent::holder)
                .containsExactly(AuditEvent.Kind.STARTED, id(9001), id(9002));
        assertThat(rig.ask(9002, pdu(9, ON_1001)))
                .as("the monitor learns who set it")
                .containsExactly(pdu(10, ON_1001, "0 0000 11", AT_ONCE, "1 0 0 0 1", ssi(9001)));
        assertThat(rig.ask(9001, pdu(9, ON_1001))).containsExactly(pdu(10, ON_1001, "0 0000 00"));
        assertThat(rig.ask(9001, pdu(9, ON_1001, other)))
                .containsExactly(pdu(10, ON_1001, "0 0000 11", AT_ONCE, other, "0 0 0"));
    }

    @Test
    void eachOfTheTwoNeedsAGrantAndTheMonitorMustBeAUser() {
        rig.grant(9002, LISTEN, "1001");
        rig.grant(2001, LISTEN, "1001");

        assertThat(await(dl.activateFor(DISPATCHER, ids(1001, 1002), FOR_9002)))
                .extracting(ActivationResult::outcome)
                .containsExactly(Outcome.DONE, Outcome.NOT_AUTHORIZED);
        assertThat(await(dl.activateFor(user(1003), ids(1001), FOR_9002)))
                .containsExactly(ActivationResult.of(Outcome.NOT_AUTHORIZED));
        assertThat(await(dl.activateFor(DISPATCHER, ids(1001), FOR_9002.withMonitor(Optional.of(id(2001))))))
                .containsExactly(ActivationResult.of(Outcome.UNKNOWN_IDENTITY));
        assertThat(rig.audit())
                .filteredOn(event -> event.detail().equals("activation: not authorized"))
                .extracting(AuditEvent::actor, AuditEvent::holder)
                .containsExactly(tuple(id(9001), id(9002)), tuple(id(1003), id(9002)));
    }

    @ParameterizedTest
    @ValueSource(ints = {9001, 9002})
    void theWatchAndItsListeningEndWhenEitherLosesTheGrant(int loser) {
        rig.grant(9002, LISTEN, "1001");
        await(dl.activateFor(DISPATCHER, ids(1001), FOR_9002));
        rig.call(1001, 1002);

        assertThat(rig.revoke(loser, LISTEN).typesBy(9002)).contains("D-RELEASE");

        assertThat(allRows()).isEmpty();
    }

    @Test
    void whoeverSetsAWatchForAMonitorNeitherSeesNorEndsTheMonitorsOwn() {
        rig.grant(9002, LISTEN, "1001");
        await(dl.activate(user(9002), ids(1001), Watch.EVERYTHING));
        rig.call(1001, 1002);

        assertThat(await(dl.interrogateFor(DISPATCHER, id(9002), ids(1001))))
                .containsExactly(ActivationResult.of(Outcome.DONE));
        Hearing heard = rig.observe(() -> {
            await(dl.deactivateFor(DISPATCHER, id(9002), ids(1001), BOTH));
            await(dl.activateFor(DISPATCHER, ids(1001), FOR_9002));
            await(dl.deactivateFor(DISPATCHER, id(9002), ids(1001), BOTH));
        });
        assertThat(heard.all()).isEmpty();
        assertThat(allRows()).hasSize(1);

        await(dl.activateFor(DISPATCHER, ids(1001), FOR_9002));
        await(dl.deactivate(user(9002), ids(1001), BOTH));
        assertThat(allRows()).as("the monitor ends both").isEmpty();
    }

    @Test
    void aBasicServiceNarrowsTheWatchOnItsOwnKindOfCall() {
        String groupSpeech = "000 0 01 00";
        assertThat(rig.ask(9001, pdu(5, ON_1001, "11 1", AT_ONCE, "1 0 1 01 1", groupSpeech)))
                .containsExactly(pdu(6, ON_1001, "0 0000 11", AT_ONCE, "1 0 1 01 1", groupSpeech, "0"));

        for (Setup watched : List.of(Setup.to(2001), Setup.to(1002).data())) {
            assertThat(rig.call(1001, watched).typesBy(9001)).contains("D-SETUP");
            rig.hangUp(1001);
        }
        assertThat(rig.call(1001, 1002).by(9001)).isEmpty();
        assertThat(rig.ask(9001, pdu(5, ON_1001, "01 1", AT_ONCE, "1 0 0 1", groupSpeech)))
                .as("a speech service on a watch of data")
                .containsExactly(pdu(6, ON_1001, "0 0101"));
    }

    @Test
    void monitorsAreToldInTheOrderOfTheirAccessPriority() {
        rig.grant(9002, LISTEN, "1001");
        await(dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING));
        Activation urgent = new Activation(Watch.EVERYTHING, Optional.empty(), AccessPriority.HIGH, Optional.empty());
        await(dl.activateFor(user(9002), ids(1001), urgent));

        rig.call(1001, 1002);

        assertThat(rig.audit())
                .filteredOn(event -> event.detail().equals("told of call 1"))
                .extracting(AuditEvent::holder)
                .containsExactly(id(9002), id(9001));
    }

    @Test
    void aWiredMonitorLearnsWhatTheGrantsTheLicenceAndTheCallAllow() {
        List<InformDetails> told = new CopyOnWriteArrayList<>();
        dl.addListener(new IndicationListener() {
            @Override
            public void indicate(Indication indication) {}

            @Override
            public void inform(Indication indication, InformDetails details) {
                told.add(details);
            }
        });
        await(dl.activate(DISPATCHER, ids(1001, 1002), Watch.EVERYTHING));

        rig.call(1001, Setup.to(1003).emergency());
        rig.hangUp(1001);
        rig.lab().licence().set("dl-intrusion", false);
        rig.call(1001, 1002);
        rig.call(1003, 1004);
        rig.lab().licence().set("dl-intrusion", true);
        rig.revoke(9001, FORCE_RELEASE);
        rig.observe(() -> await(dl.activate(DISPATCHER, ids(1004), Watch.EVERYTHING)));

        assertThat(told)
                .containsExactly(
                        new InformDetails(false, false, false, false),
                        new InformDetails(false, false, true, true),
                        new InformDetails(true, true, false, false));
    }

    @Test
    void onlyAWatchWithANewParameterLeavesTheTableThatRelease010Reads() {
        rig.grant(9002, LISTEN, "1001");
        await(dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING));
        await(dl.activateFor(DISPATCHER, ids(1001), FOR_9002));

        String plain = hex(id(9001)) + hex(id(1001)) + "0b00";
        assertThat(rowsOf("dl.watches")).containsExactly("01" + plain);
        assertThat(rowsOf("dl.extended-watches")).containsExactly("01" + plain + hex(id(9002)) + "00ffff");
    }

    @Test
    void aWatchThatGainsOrLosesANewParameterIsInOneTableOnly() {
        Activation urgent = new Activation(Watch.EVERYTHING, Optional.empty(), AccessPriority.HIGH, Optional.empty());
        await(dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING));
        await(dl.activateFor(DISPATCHER, ids(1001), urgent));
        assertThat(rowsOf("dl.watches")).isEmpty();
        assertThat(rig.call(1001, 1002).radios()).contains(9001);

        await(dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING));
        assertThat(rowsOf("dl.watches")).hasSize(1);
        assertThat(rowsOf("dl.extended-watches")).isEmpty();
    }

    @Test
    void aVisitorsProfileHasTheListOfRelease010AndThenTheWatchesThatItCannotHold() {
        Tsi visitor = new Mni(901, 2).tsi(1101);
        String header = "010100" + n(1, 16) + n(9001, 24) + HOME_EXTENSION + "11" + AT_ONCE;
        String further = bits(
                "1", n(1, 16), n(9001, 24), HOME_EXTENSION, "10", AT_ONCE, "1", n(9002, 24), HOME_EXTENSION, "10 0");

        assertThat(adopt(visitor, header + further))
                .as("9002 has no grant here")
                .containsExactly(header);
        rig.grant(9002, LISTEN, "901-2-1101");
        assertThat(adopt(visitor, header + further)).containsExactly(header + further);
        assertThat(rowsOf("dl.extended-watches")).hasSize(1);
        assertThat(adopt(visitor, header)).containsExactly(header);
        assertThat(rowsOf("dl.watches")).hasSize(1);
        assertThat(rowsOf("dl.extended-watches")).isEmpty();
    }

    private List<String> adopt(Tsi visitor, String profile) {
        return await(rig.core().profiles().adopt(visitor, List.of(Bits.parse(profile)))).stream()
                .map(Bits::toString)
                .toList();
    }

    private static String hex(Tsi identity) {
        return HexFormat.of().toHexDigits(identity.packed());
    }

    private Stream<String> allRows() {
        return Stream.concat(rowsOf("dl.watches").stream(), rowsOf("dl.extended-watches").stream());
    }

    private List<String> rowsOf(String name) {
        Table table = rig.store().table(name);
        return table.keys()
                .mapToObj(key -> HexFormat.of().formatHex(table.get(key).orElseThrow()))
                .toList();
    }

    private Dl install() {
        return rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
    }
}
