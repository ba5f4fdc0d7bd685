package tetra.ss.sna;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.Directory;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.service.When;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.KitService;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.settings.CheckedConfig;
import tetra.ss.sna.api.Entry;
import tetra.ss.sna.api.Result;
import tetra.ss.sna.api.ShortNumberAddressing;

/** The service, as core and as Java callers see it. */
@Component(
        service = {
            SupplementaryService.class,
            ShortNumberAddressing.class,
            CommandSource.class,
            RowSource.class,
            Restorable.class
        },
        configurationPid = "tetra.ss.sna",
        immediate = true)
@Designate(ocd = SnaConfig.class)
public final class Sna extends KitService implements ShortNumberAddressing {
    private final ShortNumberTable table = new ShortNumberTable(kit);
    private final Management management = new Management(kit, table);
    private final CheckedConfig<SnaConfig> config;

    @Activate
    public Sna(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(SnaConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public Sna(ServiceRuntime runtime, SnaConfig config) {
        this(runtime, CheckedConfig.copyOf(SnaConfig.class, config));
    }

    private Sna(ServiceRuntime runtime, CheckedConfig<SnaConfig> config) {
        super(
                runtime,
                Descriptor.of("sna", SsType.SNA)
                        .checking(MANAGE, OVERRIDE)
                        .with(Descriptor.Trait.ROUTES_SHORT_MESSAGES)
                        .using(Ability.SHORT_MESSAGES, "short numbers in short data"));
        this.config = config;
        kit.provisionalPdus(() -> config.get().provisionalPdus());
        kit.at(Place.OUTGOING_SNA, When.NOT_PLAIN, this::translate);
        kit.csv(new ShortNumberRows(context, table, management));
        new RadioRequests(kit, management);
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
        return Optional.of(find(message.sender(), message.shortNumber())
                .map(entry -> message.addressedTo(partyOf(entry), entry.options()))
                .orElse(message));
    }

    /** An address in an SS PDU has no room for digits, and the gateway alone would be someone else. */
    @Override
    public Optional<Tsi> shortNumber(Tsi user, int number) {
        return table.find(user, number)
                .filter(entry -> entry.externalNumber().isEmpty())
                .map(Entry::to);
    }

    @Override
    public CompletionStage<List<Result>> define(Requester user, List<Tsi> parties, Entry entry, boolean assign) {
        return management.define.call(user, parties, Edit.setting(entry, assign));
    }

    @Override
    public CompletionStage<List<Result>> remove(Requester user, List<Tsi> parties, OptionalInt number) {
        return management.define.call(user, parties, Edit.removing(number));
    }

    @Override
    public CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties) {
        return management.interrogate.call(user, parties, Empty.VALUE);
    }

    /** A number that is not defined here keeps the switch's own meaning. */
    private Decision translate(CallEvent event) {
        Call call = event.call();
        return find(call.caller(), event.shortNumber())
                .map(entry -> Decision.GO_ON.change(call.toBuilder()
                        .called(partyOf(entry))
                        .service(suiting(call.service(), entry.to()))
                        .options(entry.options())
                        .build()))
                .orElse(Decision.GO_ON);
    }

    /** A radio cannot know whether a number stands for a group, but the later places choose their definitions by that. */
    private BasicService suiting(BasicService asked, Tsi to) {
        Directory.Kind kind = context.directory().kindOf(to);
        boolean askedForGroup = asked.communicationType() != CommunicationType.INDIVIDUAL;
        if (kind != (askedForGroup ? Directory.Kind.USER : Directory.Kind.GROUP)) {
            return asked;
        }
        CommunicationType type = askedForGroup ? CommunicationType.INDIVIDUAL : CommunicationType.GROUP;
        return new BasicService(asked.circuitMode(), asked.encryption(), type, asked.variant());
    }

    private Optional<Entry> find(Party user, Optional<ShortNumber> dialled) {
        return dialled.flatMap(number -> table.find(user.identity(), number.value()));
    }

    private static Party partyOf(Entry entry) {
        return new Party(
                entry.to(),
                Party.Presentation.ALLOWED,
                entry.externalNumber().map(ExternalNumber::new),
                Optional.empty());
    }
}
