package tetra.ss.core.command;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.registry.ServiceSlot;

/** Sends a PDU to a radio that is registered here, where the switch can tell whether it arrived. */
public final class ConfirmedSender {
    private final SwitchAbilities host;
    private final Directory directory;
    private final Downlink trace;

    /** @param trace is shown each PDU, and sends nothing */
    public ConfirmedSender(SwitchAbilities host, Directory directory, Downlink trace) {
        this.host = host;
        this.directory = directory;
        this.trace = trace;
    }

    public boolean reaches(Tsi user) {
        return host.has(Ability.DELIVERY)
                && directory.kindOf(user) != Directory.Kind.GROUP
                && !directory.isAbroad(user);
    }

    public CompletionStage<CommandResult> deliver(ServiceSlot sender, Tsi user, SsPdu pdu) {
        DFacility facility = DFacility.of(List.of(pdu));
        trace.send(user, facility);
        CompletableFuture<CommandResult> result = sender.awaited();
        host.settle(
                abilities -> abilities.delivery().orElseThrow().deliver(user, facility),
                false,
                arrived -> sender.resume(result, arrived ? CommandResult.DONE : CommandResult.NOT_POSSIBLE, null));
        return result;
    }
}
