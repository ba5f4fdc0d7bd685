package tetra.ss.tck;

import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.ISI;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.NEIGHBOUR;
import static tetra.ss.tck.Fleet.NETWORK;

import java.util.List;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.isi.IsiHost;

/** What can be shown of the inter-system interface on one switch. */
final class IsiRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "ISI-1",
                    "A user's migration is reported, and from then on the directory names the visited network.",
                    IsiRules::migration,
                    ISI),
            new Rule(
                    "ISI-2",
                    "An APDU for a network that the call does not reach is refused with false.",
                    IsiRules::unreached,
                    CALLS,
                    ISI));

    private IsiRules() {}

    private static void migration(Trial trial) {
        Directory directory = trial.driver.directory();
        expect("The serving network at first", NETWORK, directory.servingNetwork(DAN));
        trial.observe(() -> trial.driver.migrate(DAN));
        require(
                trial.core.movements.contains(new MobilityEvent(MobilityEvent.Kind.MIGRATED, DAN)),
                "No migration was reported");
        expect("The serving network", NEIGHBOUR, directory.servingNetwork(DAN));
        expect("The kind of a user who has migrated", Directory.Kind.USER, directory.kindOf(DAN));
    }

    private static void unreached(Trial trial) {
        IsiHost host = trial.driver.isiHost();
        trial.connect(ANNA, BEN);
        long call = trial.callId();
        expect(
                "The result of sendInCall",
                false,
                trial.ask("IsiHost.sendInCall", () -> host.sendInCall(call, NEIGHBOUR, new byte[] {0})));
    }
}
