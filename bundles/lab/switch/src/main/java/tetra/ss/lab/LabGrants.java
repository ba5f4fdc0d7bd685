package tetra.ss.lab;

import java.util.concurrent.CompletionException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.LoggerFactory;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.store.Store;
import tetra.ss.lab.network.Network;

/** Gives the grants of the network file, whenever a core starts and whenever the file changes. */
@Component(immediate = true)
public final class LabGrants {
    private final LabHost host;

    @Activate
    public LabGrants(@Reference LabHost host, @Reference Grants grants, @Reference Store store) {
        this.host = host;
        giveGrants(host.lab().network(), grants, store);
        host.onNewNetwork(next -> giveGrants(next, grants, store));
    }

    @Deactivate
    void stop() {
        host.onNewNetwork(next -> {});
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
