package tetra.ss.cw;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.host.Ability;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.cw.api.CallWaiting;
import tetra.ss.cw.api.Result;
import tetra.ss.kit.KitService;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. */
@Component(
        service = {SupplementaryService.class, CallWaiting.class, CommandSource.class, RowSource.class, Restorable.class
        },
        configurationPid = "tetra.ss.cw",
        immediate = true)
@Designate(ocd = CwConfig.class)
@StateFormats(owner = "cw", reads = 1, writes = 1)
public final class Cw extends KitService implements CallWaiting {
    private final CheckedConfig<CwConfig> config;
    private final Activations activations;

    @Activate
    public Cw(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(CwConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public Cw(ServiceRuntime runtime, CwConfig config) {
        this(runtime, CheckedConfig.copyOf(CwConfig.class, config));
    }

    private Cw(ServiceRuntime runtime, CheckedConfig<CwConfig> config) {
        super(
                runtime,
                Descriptor.of("cw", SsType.CW)
                        .checking(MANAGE)
                        .using(Ability.HOLDING, "call waiting")
                        .using(
                                Ability.PREEMPTION,
                                "a limit on the wait, and keeping waiting calls from a user in an emergency"));
        this.config = config;
        kit.provisionalPdus(() -> config.get().provisionalPdus());
        activations = new Activations(kit);
        new BusyOffers(kit, activations, config::get).declare();
    }

    @Modified
    void configure(Map<String, Object> properties) {
        config.update(properties);
    }

    @Deactivate
    void stop() {
        config.close();
    }

    @Override
    public CompletionStage<List<Result>> activate(Requester user, List<Tsi> parties) {
        return activations.change.call(user, parties, true);
    }

    @Override
    public CompletionStage<List<Result>> deactivate(Requester user, List<Tsi> parties) {
        return activations.change.call(user, parties, false);
    }

    @Override
    public CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties) {
        return activations.interrogate.call(user, parties, Empty.VALUE);
    }
}
