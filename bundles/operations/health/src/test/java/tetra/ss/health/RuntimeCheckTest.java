package tetra.ss.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.operations.ServiceInfo;
import tetra.ss.api.operations.Status;
import tetra.ss.codec.identity.Mni;

class RuntimeCheckTest {
    private final SortedMap<String, Long> counters = new TreeMap<>();
    private final List<ServiceInfo> services = new ArrayList<>();
    private final List<PeerInfo> peers = new ArrayList<>();
    private final AtomicLong millis = new AtomicLong();
    private final RuntimeCheck check = new RuntimeCheck(
            Stubs.answering(Status.class, Map.of("counters", counters)),
            Stubs.answering(Monitor.class, Map.of("services", services, "peers", peers)),
            new CounterAlarms(millis::get));

    @Test
    void aHungServiceIsCriticalForItsBundleAndForCoreAlone() {
        services.add(service("tpi", Status.State.HUNG));
        services.add(service("as", Status.State.ACTIVE));

        assertThat(List.of(examine("tpi"), examine("core")))
                .containsOnly("CRITICAL service tpi hangs, or lately did, and is passed over."
                        + " The log shows where; restart its bundle, or run ss:rollback.");
        assertThat(examine("as")).isEqualTo("OK service as is active");
    }

    @Test
    void aLinkThatIsDownIsNamedWithItsAddressAndCause() {
        peers.add(new PeerInfo(new Mni(901, 2), "tcp://127.0.0.1:5060", PeerInfo.State.UP, ""));
        assertThat(examine("sip")).isEqualTo("OK the link to 901-2 is up");

        peers.add(new PeerInfo(new Mni(901, 3), "tcp://127.0.0.1:5061", PeerInfo.State.DOWN, "refused"));
        assertThat(examine("sip"))
                .contains("WARN network 901-3 cannot be reached at tcp://127.0.0.1:5061: refused.", "sip.peers");
        assertThat(examine("core")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "core, audit.failures, CRITICAL, core.auditKeyFile",
        "core, audit.refused, CRITICAL, disk or server",
        "core, faults.core, CRITICAL, more heap",
        "core, emergency.without-services, CRITICAL, thread dump",
        "core, full.live-table, WARN, live table was full",
        "core, full.timers, WARN, timers was full",
        "core, full.commits, WARN, disk or server",
        "core, full.heap, WARN, more heap",
        "core, full.background-jobs, WARN, thread dump",
        "core, calls.expired, WARN, report the release",
        "core, trace.faults, WARN, missing from traces",
        "isiss, full.isi-outbox, WARN, ss:peers",
        "core, overload, WARN, core.maxWaiting",
        "core, held.overflow, WARN, ss:deploy",
        "core, timeouts, WARN, Check the store",
        "core, calls.untracked, WARN, report the release",
        "core, faults.directory, WARN, conformance suite",
        "core, faults.downlink, WARN, conformance suite",
        "core, faults.call-control, WARN, conformance suite",
        "core, faults.entitlements, WARN, roll it back",
        "isiss, faults.isi, WARN, roll back",
        "isiss, isi.unreadable, WARN, Agree the encoding",
        "isiss, isi.forbidden, WARN, who has migrated",
        "isiss, rejects.isi-problem, WARN, ss:peers",
        "tpi, faults.tpi, WARN, ss:rollback"
    })
    void aCounterAlarmsForFiveMinutesAfterEachRise(String bundle, String counter, String level, String remedy) {
        services.add(service("tpi", Status.State.ACTIVE));
        assertThat(examine(bundle)).doesNotContain(level);

        counters.put(counter, 1L);
        assertThat(examine(bundle)).contains(level, "(" + counter + " is 1)", remedy);
        assertThat(examine("sip")).isEmpty();
        millis.addAndGet(299_999);
        assertThat(examine(bundle)).contains(level);
        millis.addAndGet(1);
        assertThat(examine(bundle)).doesNotContain(level);

        counters.put(counter, 2L);
        assertThat(examine(bundle)).contains(level, "(" + counter + " is 2)");
    }

    private String examine(String bundle) {
        Findings findings = new Findings();
        check.examine(bundle, Set.of(bundle), findings);
        StringJoiner lines = new StringJoiner("\n");
        findings.result().forEach(entry -> lines.add(entry.getStatus() + " " + entry.getMessage()));
        return lines.toString();
    }

    private static ServiceInfo service(String name, Status.State state) {
        return new ServiceInfo(name, state, Optional.empty(), OptionalLong.empty());
    }
}
