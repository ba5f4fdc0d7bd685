package tetra.ss.lab;

import java.util.concurrent.CompletionException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.LoggerFactory;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.operations.Status;
import tetra.ss.api.store.Store;
import tetra.ss.lab.call.Swmi;
import tetra.ss.lab.network.Network;

/** Connects the switch to core while core is there. Apart from {@link LabHost}, so that the two form no cycle. */
@Component(service = LabConnection.class, immediate = true)
public final class LabConnection {
    private final LabHost host;
    private final Lab lab;

    @Activate
    public LabConnection(
            @Reference LabHost host,
            @Reference SupplementaryServices core,
            @Reference IsiInbox inbox,
            @Reference IsiProfiles profiles,
            @Reference Status status,
            @Reference Grants grants,
            @Reference Store store) {
        lab = host.lab();
        this.host = host;
        giveGrants(lab.network(), grants, store);
        host.onNewNetwork(next -> giveGrants(next, grants, store));
        lab.first().connectWithIsi(new Swmi.Core(core, inbox, profiles, status));
    }

    @Deactivate
    void disconnect() {
        host.onNewNetwork(next -> {});
        lab.connect(null);
    }

    public Lab lab() {
        return lab;
    }

    private static void giveGrants(Network network, Grants grants, Store store) {
        try {
            Lab.giveInitialGrants(network, grants, store);
        } catch (CompletionException e) {
            LoggerFactory.getLogger(LabConnection.class)
                    .error("The lab runs without some of its grants: {}", e.getMessage());
        }
    }
}
