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
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.api.barring.CallBarring;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.remote.EventFeed;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.bic.Bic;
import tetra.ss.bic.BicConfig;
import tetra.ss.boc.Boc;
import tetra.ss.boc.BocConfig;
import tetra.ss.cad.Cad;
import tetra.ss.cad.CadConfig;
import tetra.ss.cad.api.CallAuthorization;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.InterceptedCall;
import tetra.ss.cad.api.Restriction;
import tetra.ss.cad.api.Result;
import tetra.ss.ci.Ci;
import tetra.ss.ci.CiConfig;
import tetra.ss.ci.api.CallIdentification;
import tetra.ss.ci.api.Definition;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.ss.Notification;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.Watch;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** CAD with barring, listening and files. */
class AuthorizationTest {
    private static final Requester DESK = Rig.user(1004);

    @RegisterExtension
    final Rig rig = new Rig("grant 9001 cad.manage all", "grant 1004 cad.manage all");

    @TempDir
    Path folder;

    private Cad cad = rig.install(new Cad(rig.core(), Configs.of(CadConfig.class, Map.of())));

    @Test
    void aDispatchersWordOverridesBarringAndTheirSilenceDoesNot() {
        bar(rig.install(new Boc(rig.core(), Configs.of(BocConfig.class, Map.of()))), 1001, 1002);
        Bic bic = rig.install(new Bic(rig.core(), Configs.of(BicConfig.class, Map.of())));
        bar(bic, 1002, 1001);
        restrict(1001, CallDirection.OUTGOING);
        rig.call(1001, 1002);
        assertThat(accept().radios(DRelease.class))
                .as("1002 has no dispatcher to override BIC")
                .containsExactly(1001);

        restrict(1002, CallDirection.INCOMING);
        rig.call(1001, 1002);
        assertThat(accept().radios(DSetup.class)).containsExactly(1002);
        rig.hangUp(1001);

        cad = rig.update(
                cad, () -> new Cad(rig.core(), Configs.of(CadConfig.class, Map.of("unansweredCallsGoOn", true))));
        assertThat(rig.call(1001, 1002).typesBy(1001)).containsExactly("D-RELEASE");
        bar(bic, 1002, 1003);
        assertThat(rig.call(1003, 1002).radios(DRelease.class)).isEmpty();
        assertThat(rig.advance(Duration.ofSeconds(31)).radios()).containsExactly(1003);
    }

    @Test
    void aCallForListeningIsNeitherShownNorOpenToADispatcher() {
        rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));
        List<EventFeed.Entry<?>> events = new CopyOnWriteArrayList<>();
        cad.eventFeeds().get(0).connect(events::add);
        restrict(9001, CallDirection.OUTGOING);
        restrict(1003, CallDirection.OUTGOING);
        restrict(1002, CallDirection.INCOMING);

        assertThat(rig.call(1003, Setup.to(1002).carrying("010101 00111 0")).typesBy(1003))
                .as("no grant")
                .containsExactly("D-RELEASE");
        assertThat(rig.call(9001, Setup.to(1002).carrying("010101 00111 0")).typesBy(9001))
                .contains("D-CONNECT");

        assertThat(events).isEmpty();
        assertClosed(2);
    }

    @Test
    void aCallForListeningStaysBarredInTheDraftDialectToo() {
        rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of("dialect", "draft-1996"))));
        Boc boc = rig.install(new Boc(rig.core(), Configs.of(BocConfig.class, Map.of())));
        bar(boc, 9001, 1002);
        restrict(9001, CallDirection.OUTGOING);

        Hearing heard = rig.call(9001, Setup.to(1002).carrying(Wire.bits("000001 0101", Wire.ssi(1002), "0")));

        assertThat(heard.radios()).containsExactly(9001);
        assertThat(heard.one(9001, DRelease.class).notification()).contains(Notification.CALL_BARRED_BY_BOC);
    }

    @Test
    void theDispatcherLearnsWhoAnswersAnOutgoingCallDespiteColrAndTheCallerDoesNot() {
        rig.grant(9001, CallIdentification.MANAGE, "all");
        Ci ci = rig.install(new Ci(rig.core(), Configs.of(CiConfig.class, Map.of())));
        await(ci.define(DISPATCHER, ids(1001), Definition.NONE.withColp(true)));
        await(ci.define(DISPATCHER, ids(1003), Definition.NONE.withColr(tetra.ss.ci.api.Restriction.PERMANENT)));
        List<EventFeed.Entry<?>> events = new CopyOnWriteArrayList<>();
        cad.eventFeeds().get(0).connect(events::add);
        restrict(1001, CallDirection.OUTGOING);
        rig.call(1001, 1002);

        Hearing heard = rig.observe(() -> await(cad.transfer(DESK, 1, id(1003))));

        assertThat(events)
                .allMatch(each -> each.recipient().equals(id(1004)))
                .extracting(each -> ((InterceptedCall) each.event()).called())
                .containsExactly(id(1002), id(1002), id(1003));
        assertThat(heard.ssBy(1001)).singleElement().asString().doesNotContain(Wire.n(1003, 24));
    }

    @Test
    void aMonitorHearsAnAuthorizedCallAndTheDispatcherCannotJoinIt() {
        Dl dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of())));
        await(dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING));
        restrict(1001, CallDirection.OUTGOING);
        restrict(9001, CallDirection.INCOMING);
        assertThat(rig.call(1001, 1002).radios()).containsExactly(1001);

        assertThat(accept().radios(DSetup.class)).containsExactlyInAnyOrder(1002, 9001);
        assertClosed(1);
    }

    @Test
    void rowsAreImportedInForceAndExportedAsTheyCame() throws IOException {
        String outgoing = "1004,901-2-1101 speech parties=1002..1003,901-2-all numbers=+49 areas=2 direct";
        load("ssi,outgoing,incoming\n1001,\"" + outgoing + "\",\n1002,,1004\n");
        List<List<String>> rows = new ArrayList<>();
        cad.rowKinds().get(0).export(DISPATCHER, rows::add);

        assertThat(rows).containsExactly(List.of("1001", outgoing, ""), List.of("1002", "", "1004"));
        assertThat(rig.call(1003, 1002).radios()).containsExactly(1003);
        assertThatThrownBy(() -> load("ssi,incoming\n1003,3000\n1001,1004 areas=1\n"))
                .hasMessageContainingAll("row 2: 901-1-1003: invalid dispatcher", "row 3: only outgoing");
    }

    @Test
    void cellsAreReadAsWebPagesAndDataToolsWriteThem() throws IOException {
        load("ssi,outgoing,incoming\n1001,\"1004, 9001\u00A0Speech\",1004.0\n");
        List<List<String>> rows = new ArrayList<>();
        cad.rowKinds().get(0).export(DISPATCHER, rows::add);

        assertThat(rows).containsExactly(List.of("1001", "1004,9001 speech", "1004"));
        assertThatThrownBy(() -> load("ssi,incoming\n1003,1004.000\n")).hasMessageContaining("not an identity");
    }

    private void assertClosed(long call) {
        assertThat(await(cad.calls(DESK))).isEmpty();
        assertThat(List.of(cad.take(DESK, call), cad.transfer(DESK, call, id(1004)), cad.reject(DESK, call)))
                .allMatch(outcome -> await(outcome) == CallAuthorization.Outcome.NO_SUCH_CALL);
    }

    private void restrict(int party, CallDirection direction) {
        assertThat(await(cad.define(DISPATCHER, ids(party), Restriction.of(direction, id(1004)))))
                .allMatch(Result.Profile.class::isInstance);
    }

    private Hearing accept() {
        long call = await(cad.calls(DESK)).get(0).call();
        return rig.observe(() -> await(cad.accept(DESK, call)));
    }

    private static void bar(CallBarring barring, int served, int other) {
        Rule rule = Rule.barring(IdentityRange.covering(ids(other)), List.of());
        await(barring.define(DISPATCHER, ids(served), new CallBarring.Definition(Set.of(), rule, true, false)));
    }

    private void load(String text) throws IOException {
        Provisioner provisioner = new Provisioner(
                rig.core().contextOf("cad").directory(), rig.core().grants(), rig.clock());
        provisioner.addSource(cad);
        provisioner.importRows(
                DISPATCHER,
                "authorizations",
                Files.writeString(folder.resolve("rows.csv"), text),
                Provisioning.Options.PLAIN);
    }
}
