package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.bits;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.cf.Cf;
import tetra.ss.cf.CfConfig;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.cw.Cw;
import tetra.ss.cw.CwConfig;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.hold.Hold;
import tetra.ss.hold.HoldConfig;
import tetra.ss.hold.api.Result;
import tetra.ss.lab.api.Application.Key;
import tetra.ss.lab.api.RadioCall;
import tetra.ss.lab.cw.CwTerminal;
import tetra.ss.lab.hold.HoldTerminal;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

/** CW and HOLD with each other, and with forwarding, AL, DL and files. */
class WaitingInteractionsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Cw cw = rig.install(cw());
    private final Hold hold = rig.install(hold());
    private final Cf cf = rig.install(cf());
    private final Al al = rig.install(al());
    private final Dl dl = rig.install(dl());

    @BeforeEach
    void activateFor1002() {
        rig.lab().air().install(new CwTerminal());
        rig.lab().air().install(new HoldTerminal());
        await(cw.activate(DISPATCHER, ids(1002)));
    }

    @Test
    void aCallWaitsBeforeForwardingOnBusyAndIsThenForwardedOnNoReply() {
        forward(Condition.BUSY, 1005);
        forward(Condition.NO_REPLY, 1004);
        rig.call(1001, 1002);
        assertThat(rig.call(1003, 1002).radios(DSetup.class)).containsExactly(1002);
        assertThat(rig.call(9002, 1002).radios(DSetup.class))
                .as("one call too many")
                .containsExactly(1005);
        upgradeCore();

        Hearing heard = rig.advance(Duration.ofSeconds(20));
        assertThat(heard.typesBy(1002)).containsExactly("D-RELEASE");
        assertThat(heard.radios(DSetup.class)).containsExactly(1004);
        assertThat(heard.typesBy(1003)).contains("D-CONNECT");
        assertThat(heard.by(1001)).isEmpty();
        assertThat(rig.call(9001, 1002).radios(DSetup.class))
                .as("there is room again")
                .containsExactly(1002);
    }

    @Test
    void aRefusalAsBusyIsForwardedAndUnconditionalForwardingComesFirst() {
        forward(Condition.BUSY, 1005);
        rig.call(1001, 1002);
        rig.call(1003, 1002);
        assertThat(rig.refuse(1002, DisconnectCause.CALLED_PARTY_BUSY).radios(DSetup.class))
                .containsExactly(1005);
        forward(Condition.UNCONDITIONAL, 1004);
        assertThat(rig.call(9002, 1002).radios(DSetup.class)).containsExactly(1004);
    }

    @Test
    void aMonitorFollowsAWatchedUserThroughWaitingHoldAnUpgradeAndASwap() {
        Grant grant = rig.grant(9002, DiscreetListening.LISTEN, "1002");
        await(dl.activate(user(9002), ids(1002), Watch.EVERYTHING));
        rig.call(1001, 1002);
        rig.call(1003, 1002);
        assertThat(monitored()).containsExactly(1L);

        assertThat(rig.press(1002, Key.HOLD).typesBy(1003)).containsExactly("D-CONNECT");
        assertThat(monitored()).containsExactly(1L, 2L);
        upgradeCore();
        rig.press(1002, Key.RETRIEVE);
        assertThat(rig.radio(1002).calls())
                .extracting(RadioCall::state)
                .containsExactly(RadioCall.State.CONNECTED, RadioCall.State.HELD);
        assertThat(rig.talk(1002, DemandPriority.LOW)
                        .one(9002, DTxGranted.class)
                        .callId())
                .isEqualTo(1);
        rig.press(1002, Key.RETRIEVE);
        assertThat(rig.talk(1002, DemandPriority.LOW)
                        .one(9002, DTxGranted.class)
                        .callId())
                .isEqualTo(2);
        assertThat(rig.audit())
                .filteredOn(event -> event.kind() == AuditEvent.Kind.STARTED
                        && event.detail().contains("call "))
                .extracting(event -> event.target().first())
                .containsExactlyInAnyOrder(1001, 1002, 1002, 1003);

        rig.observe(() -> await(rig.core().grants().revoke(id(9001), grant.id())));
        assertThat(monitored())
                .as("a held call is not heard without the grant either")
                .isEmpty();
    }

    @Test
    void aRadioUnderAlDoesNotLookBusy() {
        List<String> unheard = rig.call(1001, 1002).typesBy(1001);
        rig.hangUp(1001);
        listenTo1002();
        Hearing heard = rig.call(1001, 1002);
        assertThat(heard.typesBy(1001)).isEqualTo(unheard);
        assertThat(heard.one(1002, DSetup.class).notification()).isEmpty();
        assertThat(heard.typesBy(9001)).containsExactly("D-RELEASE");
    }

    @Test
    void aCallForListeningNeverWaits() {
        rig.call(1001, 1002);
        assertThat(rig.observe(() -> al.invoke(DISPATCHER, id(1002), Optional.empty()))
                        .by(1002))
                .isEmpty();
        assertThat(rig.call(9001, Setup.to(1002).carrying("010101 00111 0")).by(1002))
                .isEmpty();
    }

    @Test
    void nobodyHoldsACallForListeningAndTheRefusalIsAnIdleUsers() {
        listenTo1002();
        assertThat(await(hold.hold(DISPATCHER, ids(1002, 1003), Optional.empty())))
                .containsOnly(Result.Failure.NO_SUCH_CALL);
        assertThat(await(hold.hold(DISPATCHER, ids(1002, 9001), Optional.of(1L))))
                .containsOnly(Result.Failure.NO_SUCH_CALL);
        assertThat(rig.press(9001, Key.HOLD).radios()).containsExactly(9001);
        rig.press(1002, Key.HOLD);
        assertThat(rig.radio(1002).calls(RadioCall.State.HELD)).isEmpty();
    }

    @Test
    void alGivesWayToARetrieval() {
        rig.call(1001, 1002);
        rig.press(1002, Key.HOLD);
        listenTo1002();
        Hearing heard = rig.press(1002, Key.RETRIEVE);
        assertThat(heard.ssBy(1002)).containsExactly(bits("001100 01111 1 0"));
        assertThat(heard.typesBy(9001)).containsExactly("D-RELEASE");
    }

    @Test
    void filesAreImportedInForceAndExported(@TempDir Path folder) throws IOException {
        assertThat(load(cw, folder, "\uFEFFISSI;Active\r\n1003;Yes\r\n1002;no\r\n"))
                .containsExactly(List.of("1003", "yes"));
        assertThat(load(hold, folder, "ssi,limit\n1003,0\n1002,\n")).containsExactly(List.of("1003", "0"));
        assertThatThrownBy(() -> load(cw, folder, "ssi,active\n1001,maybe\n2001,yes\n"))
                .hasMessageContainingAll("row 2: active must be yes or no", "not a user");
        assertThatThrownBy(() -> load(hold, folder, "ssi,limit\n1001,8\n")).hasMessageContaining("invalid limit");
        rig.call(1001, 1003);
        assertThat(rig.call(1004, 1003).typesBy(1004)).contains("D-ALERT");
        assertThat(rig.press(1003, Key.HOLD).ssBy(1003)).containsExactly(bits("001100 01000 0 11 0"));
    }

    private List<List<String>> load(RowSource service, Path folder, String text) throws IOException {
        Provisioner provisioner = new Provisioner(
                rig.core().contextOf("cw").directory(), rig.core().grants(), rig.clock());
        provisioner.addSource(service);
        RowKind kind = service.rowKinds().get(0);
        provisioner.importRows(
                DISPATCHER,
                kind.name(),
                Files.writeString(folder.resolve("rows.csv"), text),
                Provisioning.Options.PLAIN);
        List<List<String>> rows = new ArrayList<>();
        kind.export(DISPATCHER, rows::add);
        return rows;
    }

    private List<Long> monitored() {
        return rig.lab().switchboard().audiences().stream()
                .filter(call -> call.listeners().containsKey(id(9002)))
                .map(call -> call.call().id())
                .toList();
    }

    private void listenTo1002() {
        assertThat(rig.observe(() -> await(al.invoke(DISPATCHER, id(1002), Optional.empty())))
                        .typesBy(1002))
                .contains("D-CONNECT ACKNOWLEDGE");
    }

    private void forward(Condition condition, int to) {
        await(cf.activate(DISPATCHER, ids(1002), Forwarding.of(condition, id(to))));
    }

    private void upgradeCore() {
        rig.upgradeCore(this::cw, this::hold, this::cf, this::al, this::dl);
    }

    private Al al() {
        return new Al(rig.runtime(), Configs.of(AlConfig.class, Map.of()));
    }

    private Cw cw() {
        return new Cw(rig.runtime(), Configs.of(CwConfig.class, Map.of()));
    }

    private Hold hold() {
        return new Hold(rig.runtime(), Configs.of(HoldConfig.class, Map.of()));
    }

    private Cf cf() {
        return new Cf(rig.runtime(), Configs.of(CfConfig.class, Map.of()));
    }

    private Dl dl() {
        return new Dl(rig.runtime(), Configs.of(DlConfig.class, Map.of()));
    }
}
