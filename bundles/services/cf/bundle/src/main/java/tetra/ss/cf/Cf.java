package tetra.ss.cf;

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
import tetra.ss.api.call.Place;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.host.Ability;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.cf.api.CallForwarding;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.cf.api.Result;
import tetra.ss.cf.api.Scope;
import tetra.ss.cf.pdu.Kinds;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.KitService;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.state.StoredTable;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. */
@Component(
        service = {
            SupplementaryService.class,
            CallForwarding.class,
            CommandSource.class,
            RowSource.class,
            Restorable.class
        },
        configurationPid = "tetra.ss.cf",
        immediate = true)
@Designate(ocd = CfConfig.class)
public final class Cf extends KitService implements CallForwarding {
    private final CheckedConfig<CfConfig> config;
    private final Forwarder forwarder;
    private final Operations operations;

    @Activate
    public Cf(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(CfConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public Cf(ServiceRuntime runtime, CfConfig config) {
        this(runtime, CheckedConfig.copyOf(CfConfig.class, config));
    }

    private Cf(ServiceRuntime runtime, CheckedConfig<CfConfig> config) {
        super(
                runtime,
                Descriptor.of("cf", SsType.CF)
                        .checking(MANAGE)
                        .with(Descriptor.Trait.ROUTES_SHORT_MESSAGES)
                        .using(Ability.ROUTING, "forwarding on no reply")
                        .using(Ability.SHORT_MESSAGES, "forwarding of short data"));
        this.config = config;
        kit.provisionalPdus(() -> config.get().provisionalPdus());
        StoredTable<Rules> table = kit.migrating("forwardings", Rules.FORMAT)
                .requiring(Rules::isSound)
                .shown(rules -> CfResults.describe(rules.profile(), Tsi::toString))
                .naming((rules, party) -> rules.without(rules.leadingTo(party))
                        .disabling(party::equals, Kinds.OF_USERS)
                        .asRow());
        Management management = new Management(context, table);
        forwarder = new Forwarder(kit, table, config::get);
        operations = new Operations(kit, management);
        new RadioRequests(kit, management, table);
        PartyRules<Rules, Result> importing = new PartyRules<Rules, Result>(
                        context,
                        CfResults.INSTANCE,
                        MANAGE,
                        party -> management.of(party).profile())
                .checking((party, row) -> row.routes().stream()
                        .flatMap(route -> management.flawOf(party, route).stream())
                        .findFirst());
        kit.csv(
                new ForwardingRows(management, table, context.directory().network()),
                Action.ACTIVATION,
                importing,
                management.reading());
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
    public Optional<ShortMessage> routeAt(Place place, ShortMessage message) {
        return Optional.of(place == Place.INCOMING_CFU ? forwarder.forward(message) : message);
    }

    @Override
    public CompletionStage<List<Result>> activate(Requester user, List<Tsi> parties, Forwarding forwarding) {
        return operations.activate.call(user, parties, forwarding);
    }

    @Override
    public CompletionStage<List<Result>> deactivate(Requester user, List<Tsi> parties, Scope scope) {
        return operations.deactivate.call(user, parties, scope);
    }

    @Override
    public CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties) {
        return operations.interrogate.call(user, parties, Empty.VALUE);
    }

    @Override
    public CompletionStage<List<Result>> enable(Requester user, List<Tsi> parties, Tsi authorized, Scope scope) {
        return operations.enable.call(user, parties, new Operations.Delegation(Optional.of(authorized), scope));
    }

    @Override
    public CompletionStage<List<Result>> disable(
            Requester user, List<Tsi> parties, Optional<Tsi> authorized, Scope scope) {
        return operations.disable.call(user, parties, new Operations.Delegation(authorized, scope));
    }
}
