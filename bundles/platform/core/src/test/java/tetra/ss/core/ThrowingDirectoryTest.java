package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;
import tetra.ss.store.SqliteStore;

class ThrowingDirectoryTest {
    @TempDir
    Path folder;

    @Test
    void everyEventIsStillDecidedAndEveryRequestAnswered() {
        Directory broken = (Directory) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Directory.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("network")) {
                        return Rig.HOME;
                    }
                    throw new IllegalStateException("the subscriber database is down");
                });
        List<DFacility> sent = new CopyOnWriteArrayList<>();
        Host host = new Host(broken, (to, pdu) -> sent.add(pdu), SwitchClock.SYSTEM, () -> null, () -> null);
        CoreConfig config = Configs.of(
                CoreConfig.class,
                Map.of("auditKeyFile", folder.resolve("audit.key").toString()));
        try (SqliteStore store = new SqliteStore(folder.resolve("store.db"));
                Core core = new Core(host, store, config)) {
            Call call = Call.builder(
                            1,
                            Party.of(Rig.id(1001)),
                            Party.of(Rig.id(2001)),
                            BasicService.speech(CommunicationType.GROUP))
                    .priority(Call.EMERGENCY_PRIORITY)
                    .build();
            SsPdu unknown = new SsPdu(Bits.parse("000100 00101 0"));
            for (CallEvent.Kind kind : CallEvent.Kind.values()) {
                CallEvent event = CallEvent.of(kind, call)
                        .by(Rig.user(1001), List.of(new UplinkFacility(Routeing.END_SWMI, unknown)));
                assertThat(Rig.await(core.decide(event)).rejection()).isEmpty();
            }
            Rig.await(core.facility(Rig.user(1001), Bits.parse(Wire.uFacility("000100 00101 0"))));

            assertThat(sent).containsExactly(DFacility.of(List.of(new SsPdu(Bits.parse("000100 00000 0")))));
            assertThat(core.counters()).containsKey("faults.directory");
        }
    }
}
