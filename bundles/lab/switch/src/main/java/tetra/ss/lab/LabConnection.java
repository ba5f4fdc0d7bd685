package tetra.ss.lab;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.operations.Status;
import tetra.ss.lab.call.Swmi;

/**
 * Connects the switch to core, and stays while core is replaced. Apart from {@link LabHost}, so that the two form no
 * cycle.
 */
@Component(service = LabConnection.class, immediate = true)
public final class LabConnection {
    private final Lab lab;
    private final SupplementaryServices core;
    private final IsiInbox inbox;
    private final IsiProfiles profiles;

    @Activate
    public LabConnection(
            @Reference LabHost host,
            @Reference SupplementaryServices core,
            @Reference IsiInbox inbox,
            @Reference IsiProfiles profiles) {
        lab = host.lab();
        this.core = core;
        this.inbox = inbox;
        this.profiles = profiles;
        lab.connect(core);
        lab.first().reportCalls();
    }

    /** The lab reads a counter of the core that runs, to see when nothing is on its way between the networks. */
    @Reference(
            cardinality = ReferenceCardinality.OPTIONAL,
            policy = ReferencePolicy.DYNAMIC,
            policyOption = ReferencePolicyOption.GREEDY)
    void setStatus(Status status) {
        lab.first().connectWithIsi(new Swmi.Core(core, inbox, profiles, status));
    }

    void unsetStatus(Status status) {
        // Its last counters serve until the next core is there.
    }

    @Deactivate
    void disconnect() {
        lab.connect(null);
    }

    public Lab lab() {
        return lab;
    }
}
