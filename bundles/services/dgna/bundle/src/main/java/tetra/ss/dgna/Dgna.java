package tetra.ss.dgna;

import static java.util.concurrent.CompletableFuture.completedFuture;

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
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.ChangedRows;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dgna.api.Membership;
import tetra.ss.dgna.api.Progress;
import tetra.ss.dgna.api.Result;
import tetra.ss.dgna.pdu.DgnaLayouts;
import tetra.ss.kit.KitService;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. It takes no part in calls: the switch treats its groups as any other. */
@Component(
        service = {
            SupplementaryService.class,
            DynamicGroups.class,
            CommandSource.class,
            RowSource.class,
            Restorable.class
        },
        configurationPid = "tetra.ss.dgna",
        immediate = true)
@Designate(ocd = DgnaConfig.class)
public final class Dgna extends KitService implements DynamicGroups {
    static final String NAME = "dgna";

    private final CheckedConfig<DgnaConfig> config;
    private final Tables tables;
    private final Reconciler reconciler;
    private final Operations operations;

    @Activate
    public Dgna(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(DgnaConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public Dgna(ServiceRuntime runtime, DgnaConfig config) {
        this(runtime, CheckedConfig.copyOf(DgnaConfig.class, config));
    }

    private Dgna(ServiceRuntime runtime, CheckedConfig<DgnaConfig> config) {
        super(runtime, Descriptor.of(NAME, SsType.DGNA).checking(MANAGE).using(Ability.GROUPS, "dynamic groups"));
        this.config = config;
        kit.provisionalPdus(() -> config.get().provisionalPdus());
        tables = new Tables(kit);
        reconciler = new Reconciler(kit, tables, config::get);
        Management management = new Management(context, tables, reconciler);
        operations = new Operations(kit, management);
        kit.csv(new GroupRows(context, tables, management, reconciler));
        kit.csv(new AssignmentRows(context, tables, management, reconciler));
        kit.accept(DgnaLayouts.ASSIGN_ACK, Action.OPERATION).serving((radio, groups) -> {
            groups.forEach(each -> answered(radio, each.group(), progressOf(radio, each)));
            return completedFuture(List.of());
        });
        kit.accept(DgnaLayouts.DEASSIGN_ACK, Action.TERMINATION).serving((radio, ack) -> {
            ack.groups().forEach(each -> answered(radio, each.group(), Progress.DEASSIGNING));
            return completedFuture(List.of());
        });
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
    public void mobility(MobilityEvent event) {
        if (event.kind() == MobilityEvent.Kind.REGISTERED || event.kind() == MobilityEvent.Kind.MIGRATED) {
            reconciler.registered(event.user());
        }
    }

    @Override
    public void storeChanged(ChangedRows changed) {
        if (changed.tables().stream().anyMatch(tables()::contains)) {
            reconciler.compareAll();
        }
    }

    /** A visitor's home may give and take its own groups, and nobody else's. */
    @Override
    public ForRadio.Passage passageOf(ForRadio arrived) {
        SsPdu pdu = arrived.pdu();
        List<Address> groups;
        if (DgnaLayouts.ASSIGN.matches(pdu)) {
            groups = DgnaLayouts.ASSIGN.decode(pdu).groups().stream()
                    .map(DgnaLayouts.GroupAssignment::group)
                    .toList();
        } else if (DgnaLayouts.DEASSIGN.matches(pdu)) {
            groups = DgnaLayouts.DEASSIGN.decode(pdu).groups();
        } else {
            return ForRadio.Passage.IF_ASKED;
        }
        boolean own = arrived.recipient().mni().equals(arrived.peer())
                && groups.stream()
                        .allMatch(
                                group -> group instanceof Tsi full && full.mni().equals(arrived.peer()));
        return own ? ForRadio.Passage.UNASKED : ForRadio.Passage.BARRED;
    }

    @Override
    public Optional<AuditEvent> recordOfSetting(Tsi by, String table, long key, byte[] value) {
        Tsi radio = Tsi.unpack(key);
        IdentityRange target = new IdentityRange(radio.mni(), radio.ssi(), radio.ssi());
        return Optional.of(new AuditEvent(AuditEvent.Kind.DONE, MANAGE, by, radio, target, "assignments restored"))
                .filter(event -> table.equals(tables.assignments.name()));
    }

    @Override
    public List<String> remarks(Tsi party) {
        if (tables.groups.get(party).isPresent()
                && tables.created.get(party).isEmpty()
                && party.mni().equals(context.directory().network())) {
            return List.of("the switch has not created this group; its identity may be in use");
        }
        return tables.deliveriesOf(party).stream()
                .filter(each -> each.progress() != Progress.ACKNOWLEDGED)
                .map(each -> each.group() + " is " + DgnaResults.word(each.progress()))
                .toList();
    }

    @Override
    public CompletionStage<List<Result>> define(Requester user, List<Tsi> groups, Definition definition) {
        return operations.define.call(user, groups, definition);
    }

    @Override
    public CompletionStage<List<Result>> modify(Requester user, List<Tsi> groups, Definition definition) {
        return operations.modify.call(user, groups, definition);
    }

    @Override
    public CompletionStage<List<Result>> delete(Requester user, List<Tsi> groups) {
        return operations.delete.call(user, groups, Empty.VALUE);
    }

    @Override
    public CompletionStage<List<Result>> assign(Requester user, List<Tsi> radios, Assignment assignment) {
        return operations.assign(user, radios, assignment);
    }

    @Override
    public CompletionStage<List<Result>> deassign(Requester user, List<Tsi> radios, Tsi group) {
        return operations.deassign(user, radios, group);
    }

    @Override
    public CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties) {
        return operations.interrogate.call(user, parties, Empty.VALUE);
    }

    @Override
    public CompletionStage<List<Membership>> members(Requester user, Tsi group) {
        return operations.members(user, group);
    }

    private void answered(Requester radio, Address group, Progress answer) {
        group.resolve(context.directory().network())
                .ifPresent(full -> reconciler.answered(radio.identity(), full, answer));
    }

    /** EN 300 392-9 table 28 wants the radio authenticated, which the switch tells only with the radio's own PDU. */
    private static Progress progressOf(Requester radio, DgnaLayouts.Assigned answer) {
        if (radio.authentication() != Requester.Authentication.AUTHENTICATED) {
            return Progress.NOT_AUTHENTICATED;
        }
        return switch (answer.verdict()) {
            case ACCEPTED -> answer.attached() ? Progress.ACKNOWLEDGED : Progress.NOT_ATTACHED;
            case REFUSED -> Progress.REFUSED;
            case SECURITY -> Progress.REFUSED_FOR_SECURITY;
            case NO_ROOM -> Progress.REFUSED_NO_ROOM;
        };
    }
}
