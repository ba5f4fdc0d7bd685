package tetra.ss.hold;

import java.util.List;
import java.util.Map;
import java.util.Optional;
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
import tetra.ss.hold.api.CallHold;
import tetra.ss.hold.api.Result;
import tetra.ss.kit.KitService;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. */
@Component(
        service = {SupplementaryService.class, CallHold.class, CommandSource.class, RowSource.class, Restorable.class},
        configurationPid = "tetra.ss.hold",
        immediate = true)
@Designate(ocd = HoldConfig.class)
@StateFormats(owner = Hold.NAME, reads = 1, writes = 1)
public final class Hold extends KitService implements CallHold {
    static final String NAME = "hold";

    private final CheckedConfig<HoldConfig> config;
    private final Operations operations;

    @Activate
    public Hold(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(HoldConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public Hold(ServiceRuntime runtime, HoldConfig config) {
        this(runtime, CheckedConfig.copyOf(HoldConfig.class, config));
    }

    private Hold(ServiceRuntime runtime, CheckedConfig<HoldConfig> config) {
        super(
                runtime,
                Descriptor.of(NAME, SsType.HOLD)
                        .checking(MANAGE)
                        .using(Ability.HOLDING, "call hold")
                        .using(
                                Ability.PREEMPTION,
                                "swapping calls in one step, finding a user's call, and a limit on the time"));
        this.config = config;
        kit.provisionalPdus(() -> config.get().provisionalPdus());
        Limits limits = new Limits(kit, config::get);
        HeldCalls held = new HeldCalls(kit, config::get);
        HoldControl control = new HoldControl(context, held, limits);
        operations = new Operations(kit, control, held, limits);
        new RadioRequests(kit, control, held).declare();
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
    public CompletionStage<List<Result>> hold(Requester user, List<Tsi> parties, Optional<Long> call) {
        return operations.hold.call(user, parties, new Operations.Choice(call));
    }

    @Override
    public CompletionStage<List<Result>> retrieve(Requester user, List<Tsi> parties, Optional<Long> call) {
        return operations.retrieve.call(user, parties, new Operations.Choice(call));
    }

    @Override
    public CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties) {
        return operations.interrogate.call(user, parties, Empty.VALUE);
    }

    @Override
    public CompletionStage<List<Result>> define(Requester user, List<Tsi> parties, Optional<Integer> limit) {
        return operations.define.call(user, parties, limit);
    }
}
