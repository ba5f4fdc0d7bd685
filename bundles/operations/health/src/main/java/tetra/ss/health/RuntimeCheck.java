package tetra.ss.health;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.felix.hc.api.Result;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.operations.ServiceInfo;
import tetra.ss.api.operations.Status;

/** Finds what core knows of how a running bundle does its job. Thread-safe. */
final class RuntimeCheck {
    private final Status status;
    private final Monitor monitor;
    private final CounterAlarms alarms;

    RuntimeCheck(Status status, Monitor monitor, CounterAlarms alarms) {
        this.status = status;
        this.monitor = monitor;
        this.alarms = alarms;
    }

    /** @param services the names of those that the bundle registers */
    void examine(String bundle, Set<String> services, Findings findings) {
        Map<String, Long> counters = status.counters();
        alarms.ofBundle(bundle, counters, findings);
        for (ServiceInfo service : monitor.services()) {
            if (services.contains(service.name())) {
                examine(service, findings);
                alarms.ofService(service.name(), counters, findings);
            } else if (bundle.equals("core")
                    && (service.state() == Status.State.AWAY || service.state() == Status.State.HUNG)) {
                // These two cost every call, whoever made the service.
                examine(service, findings);
            }
        }
        if (bundle.equals("sip")) {
            monitor.peers().forEach(peer -> examine(peer, findings));
        }
    }

    private static void examine(ServiceInfo service, Findings findings) {
        String name = "service " + service.name();
        switch (service.state()) {
            case ACTIVE -> findings.ok(name + " is active");
            case UNLICENSED ->
                findings.add(
                        Result.Status.WARN,
                        name + " is not licensed, and radios are told that it is not supported",
                        "Add a licence for " + service.name() + " with ss:licence add, or uninstall it");
            case AWAY ->
                findings.add(
                        Result.Status.TEMPORARILY_UNAVAILABLE,
                        name + " is away, and its requests and call events are held",
                        "Wait: that ends after core.holdMillis");
            case HUNG ->
                findings.add(
                        Result.Status.CRITICAL,
                        name + " hangs, or lately did, and is passed over",
                        "The log shows where; restart its bundle, or run ss:rollback");
            case ABSENT ->
                findings.add(
                        Result.Status.TEMPORARILY_UNAVAILABLE,
                        name + " has not reached core",
                        "Wait; if this lasts, see the log");
        }
    }

    private static void examine(PeerInfo peer, Findings findings) {
        if (peer.state() == PeerInfo.State.DOWN) {
            findings.add(
                    Result.Status.WARN,
                    "network " + peer.network() + " cannot be reached at " + peer.address() + ": " + peer.detail(),
                    "Check that it runs, the route to it, and the address and certificate in sip.peers");
        } else {
            findings.ok("the link to " + peer.network() + " is "
                    + peer.state().name().toLowerCase(Locale.ROOT));
        }
    }
}
