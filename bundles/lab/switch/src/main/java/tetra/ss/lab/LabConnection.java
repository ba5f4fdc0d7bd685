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

/** Connects the switch to core while core is there. Apart from {@link LabHost}, so that the two form no cycle. */
@Component(service = LabConnection.class, immediate = true)
public final class LabConnection {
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
        try {
            lab.giveInitialGrants(grants, store);
        } catch (CompletionException e) {
            LoggerFactory.getLogger(LabConnection.class)
                    .error("The lab runs without some of its grants: {}", e.getMessage());
        }
        lab.first().connectWithIsi(new Swmi.Core(core, inbox, profiles, status));
    }

    @Deactivate
    void disconnect() {
        lab.connect(null);
    }

    public Lab lab() {
        return lab;
    }
}
