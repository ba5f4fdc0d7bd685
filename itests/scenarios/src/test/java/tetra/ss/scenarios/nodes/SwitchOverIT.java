package tetra.ss.scenarios.nodes;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;

/** An active and a standby switch on one store. The active one is a real process, and is killed in mid-call. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SwitchOverIT {
    @RegisterExtension
    final Nodes nodes = new Nodes();

    @TempDir
    Path folder;

    @Test
    void theStandbysCoreEndsWhatItCannotVouchForAndServesTheKeptCalls() throws IOException {
        Launched active = nodes.closedAfter(new Launched(
                "lab",
                "--data",
                folder,
                "--set",
                "store.url=" + nodes.url(),
                "--set",
                "store.node=a",
                "--set",
                "store.timeoutMillis=30000"));
        for (String command : List.of(
                "tpi:define 1003 Cara",
                "tpi:activate 2001",
                "as:define 1002 1 sites 1 2",
                "dl:activate 2001",
                "al:invoke 1005",
                "lab:call 1002 2001 area=1")) {
            assertThat(active.ask(command)).doesNotContain("error");
        }
        assertThat(active.ask("ss:listening")).contains("1005", "2001");
        Rig standby = nodes.rig("b", nodes.url());
        standby.install(new Tpi(standby.core()));
        standby.install(new As(standby.core(), standby.lab().sites(), Configs.of(AsConfig.class, Map.of())));
        standby.install(new Al(standby.core(), Configs.of(AlConfig.class, Map.of())));
        standby.install(new Dl(standby.core(), Configs.of(DlConfig.class, Map.of())));
        copyCallsTo(standby);

        active.close();
        standby.lab().connect(standby.core());
        Hearing heard = standby.observe(standby.lab().first()::reportCalls);

        assertThat(heard.radios()).containsExactlyInAnyOrder(1005, 9001);
        assertThat(heard.typesBy(1005)).containsExactly("D-RELEASE");
        assertThat(heard.typesBy(9001)).containsSubsequence("D-RELEASE", "D-RELEASE", "D-SETUP");
        assertThat(records(standby, "a"))
                .contains("STARTED al.listen 1005", "STARTED dl.listen 2001")
                .noneMatch(line -> line.startsWith("ENDED"));
        assertThat(records(standby, "b"))
                .contains("ENDED al.listen 1005")
                .containsSubsequence("ENDED dl.listen 2001", "STARTED dl.listen 2001");
        assertThat(standby.talk(1003, DemandPriority.PRE_EMPTIVE).ssBy(1001))
                .anyMatch(pdu -> pdu.contains(Wire.latin1("Cara")));
        standby.power(1004, false);
        assertThat(standby.power(1004, true).by(1004)).as("outside the area").isEmpty();
        assertThat(standby.move(1004, 2).typesBy(1004)).contains("D-SETUP");
    }

    /** Does what a vendor's replication would: the standby's switch gets the same calls, and its core hears nothing. */
    private static void copyCallsTo(Rig standby) {
        Coverage area = Coverage.ofSites(IntStream.of(1, 2));
        standby.lab().connect((SupplementaryServices) Proxy.newProxyInstance(
                SwitchOverIT.class.getClassLoader(),
                new Class<?>[] {SupplementaryServices.class},
                (proxy, method, arguments) -> {
                    if (arguments != null && arguments[0] instanceof CallEvent event) {
                        return completedFuture(
                                event.kind() == CallEvent.Kind.SET_UP
                                                && event.call().isGroupCall()
                                        ? Decision.GO_ON.change(event.call().toBuilder()
                                                .coverage(area)
                                                .build())
                                        : Decision.GO_ON);
                    }
                    return method.getName().equals("takes") ? (Object) false : completedFuture(null);
                }));
        CallControl control = standby.lab().switchboard().callControl();
        standby.observe(() -> control.setUp(id(9001), id(1005), CallMode.LISTEN_TO_CALLED));
        standby.call(1002, Setup.to(2001).area(1));
        assertThat(await(control.attach(2, id(9001), Additions.NONE))).isTrue();
    }

    private static List<String> records(Rig rig, String node) {
        return rig.store().journal("audit@" + node).read(1, Integer.MAX_VALUE).values().stream()
                .map(line -> AuditRecord.parse(line).event())
                .map(event -> event.kind() + " " + event.permission() + " "
                        + event.target().first())
                .toList();
    }
}
