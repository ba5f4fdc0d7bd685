package tetra.ss.cad;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
import tetra.ss.cad.api.CallAuthorization;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.InterceptedCall;
import tetra.ss.cad.api.Restriction;
import tetra.ss.cad.api.Result;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.KitService;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.state.StoredTable;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. */
@Component(
        service = {
            SupplementaryService.class,
            CallAuthorization.class,
            CommandSource.class,
            RowSource.class,
            Restorable.class
        },
        configurationPid = "tetra.ss.cad",
        immediate = true)
@Designate(ocd = CadConfig.class)
@StateFormats(owner = "cad", reads = 1, writes = 1)
public final class Cad extends KitService implements CallAuthorization {
    private final CheckedConfig<CadConfig> config;
    private final Management management;
    private final DispatcherRequests dispatchers;

    @Activate
    public Cad(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(CadConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public Cad(ServiceRuntime runtime, CadConfig config) {
        this(runtime, CheckedConfig.copyOf(CadConfig.class, config));
    }

    private Cad(ServiceRuntime runtime, CheckedConfig<CadConfig> config) {
        super(
                runtime,
                Descriptor.of("cad", SsType.CAD)
                        .checking(MANAGE)
                        .using(Ability.ROUTING, "asking a dispatcher")
                        .using(Ability.PREEMPTION, "rejecting a call that a dispatcher has taken"));
        this.config = config;
        kit.provisionalPdus(() -> config.get().provisionalPdus());
        StoredTable<List<Restriction>> table = kit.migrating("restrictions", Restrictions.FORMAT)
                .shown(all -> RestrictionText.describe(all, context.directory().network()))
                .naming(Restrictions::forgetting);
        management = new Management(kit, table);
        Interceptions interceptions = new Interceptions(kit);
        new Interceptor(kit, table, interceptions, config::get).declare();
        dispatchers = new DispatcherRequests(kit, new Decisions(kit, interceptions));
        new RadioRequests(kit, management).declare();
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
    public CompletionStage<List<Result>> define(Requester user, List<Tsi> parties, Restriction restriction) {
        return management.definition.call(user, parties, Edit.defining(restriction));
    }

    @Override
    public CompletionStage<List<Result>> remove(Requester user, List<Tsi> parties, Set<CallDirection> directions) {
        return management.definition.call(user, parties, Edit.removing(directions));
    }

    @Override
    public CompletionStage<List<Result>> activate(Requester user, List<Tsi> parties) {
        return management.activation.call(user, parties, Edit.activating(List.of()));
    }

    @Override
    public CompletionStage<List<Result>> deactivate(Requester user, List<Tsi> parties) {
        return management.activation.call(user, parties, Edit.deactivating());
    }

    @Override
    public CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties) {
        return management.interrogation.call(user, parties, Empty.VALUE);
    }

    @Override
    public CompletionStage<List<InterceptedCall>> calls(Requester user) {
        return dispatchers.calls(user);
    }

    @Override
    public CompletionStage<Outcome> accept(Requester user, long call) {
        return dispatchers.accept(user, call, Optional.empty());
    }

    @Override
    public CompletionStage<Outcome> reject(Requester user, long call) {
        return dispatchers.reject(user, call);
    }

    @Override
    public CompletionStage<Outcome> take(Requester user, long call) {
        return dispatchers.take(user, call);
    }

    @Override
    public CompletionStage<Outcome> transfer(Requester user, long call, Tsi to) {
        return dispatchers.accept(user, call, Optional.of(to));
    }
}
