package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.Sites;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.map.AreaSource;
import tetra.ss.api.map.MapArea;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.provisioning.Holding;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.ChangedRows;
import tetra.ss.as.api.AreaImport;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.as.pdu.AsLayouts;
import tetra.ss.as.shell.AreaText;
import tetra.ss.as.shell.AsCommands;
import tetra.ss.as.store.Assignments;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Regions;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.KitService;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. It starts only on a switch that offers {@link Sites}. */
@Component(
        service = {
            SupplementaryService.class,
            AreaSelection.class,
            CommandSource.class,
            RowSource.class,
            Restorable.class,
            ProblemSource.class,
            AreaSource.class
        },
        configurationPid = "tetra.ss.as",
        immediate = true)
@Designate(ocd = AsConfig.class)
public final class As extends KitService implements AreaSelection, ProblemSource, AreaSource {
    private final CheckedConfig<AsConfig> config;
    private final Definitions definitions;
    private final Assignments assignments;
    private final AreaSiteCache cache;
    private final Assigner assigner;
    private final Management management;
    private final NamedAreas namedAreas;
    private final PendingInvocations pending;
    private final CallLimiter calls;
    private final MigrationProfiles profiles;
    private final MapAreas map;
    private volatile Settings settings;

    /** Resolves no area: thousands would outlast the time for which core holds calls during an update. */
    @Activate
    public As(
            @Reference ServiceRuntime runtime,
            @Reference Sites sites,
            BundleContext bundle,
            Map<String, Object> properties) {
        this(runtime, sites, CheckedConfig.open(AsConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public As(ServiceRuntime runtime, Sites sites, AsConfig config) {
        this(runtime, sites, CheckedConfig.copyOf(AsConfig.class, config));
    }

    private As(ServiceRuntime runtime, Sites sites, CheckedConfig<AsConfig> config) {
        super(runtime, Descriptor.of("as", SsType.AS).checking(MANAGE));
        this.config = config;
        settings = Settings.of(config.get());
        kit.provisionalPdus(() -> settings.provisionalPdus());
        definitions = new Definitions(kit);
        Regions regions = new Regions(kit);
        assignments = new Assignments(kit);
        cache = new AreaSiteCache(kit, sites, definitions, regions);
        assigner = new Assigner(kit, sites, definitions, assignments, () -> settings);
        management = new Management(kit, definitions, regions, cache, assigner);
        AreaWarnings warnings = new AreaWarnings(context.directory().network(), regions, cache);
        namedAreas = new NamedAreas(context, definitions, regions, cache, warnings);
        profiles = new MigrationProfiles(context, definitions, cache);
        map = new MapAreas(context.directory().network(), management, regions, cache, () -> settings);
        AreaFinder finder = new AreaFinder(sites, definitions, regions, cache);
        pending = new PendingInvocations(kit, finder);
        calls = new CallLimiter(kit, sites, finder, pending, () -> settings);
        new ManagementPdus(context, management, definitions, assignments, () -> settings).declareOn(kit);
        new AsCommands(this, namedAreas::exportAreas, warnings::about).declareOn(kit);
        AsRoutes.declare(kit, this);
        kit.csv(new AreaRows(context, definitions, regions, cache, management, warnings));
    }

    @Deactivate
    public void deactivate() {
        config.close();
        cache.close();
    }

    @Modified
    public void configure(Map<String, Object> properties) {
        settings = Settings.of(config.update(properties));
    }

    @Override
    public List<Problem> problems() {
        return cache.lacksSlowShapes()
                ? List.of(Problem.warning(
                        "the sites of some large areas do not fit in memory, so their calls go on without an area",
                        "remove lines or named areas, or raise -Xmx"))
                : List.of();
    }

    /** A definition or an assignment spans several tables. */
    @Override
    public Optional<List<Holding>> holdings(Tsi party) {
        return Optional.of(
                Stream.concat(definitions.holdings(party, AreaText::show), assignments.holdings(party).stream())
                        .toList());
    }

    @Override
    public void sitesChanged() {
        cache.refresh();
    }

    @Override
    public void storeChanged(ChangedRows changed) {
        if (changed.tables().contains(Definitions.HEADS) || changed.tables().contains(Regions.NAMES)) {
            cache.refresh();
        }
    }

    @Override
    public void mobility(MobilityEvent event) {
        if (event.kind() == MobilityEvent.Kind.REGISTERED) {
            assigner.registered(event.user());
        }
    }

    @Override
    public Coverage decideShortData(ShortData message) {
        return calls.limit(message);
    }

    @Override
    public boolean signal(Signal signal) {
        return calls.signal(signal);
    }

    /** Only a user's or a group's home assigns its areas. */
    @Override
    public ForRadio.Passage passageOf(ForRadio arrived) {
        if (!AsLayouts.ASSIGN.is(arrived.pdu())) {
            return ForRadio.Passage.IF_ASKED;
        }
        return arrived.recipient().mni().equals(arrived.peer()) ? ForRadio.Passage.UNASKED : ForRadio.Passage.BARRED;
    }

    @Override
    public Optional<Bits> exportProfile(Tsi user) {
        return settings.provisionalPdus() ? profiles.export(user) : Optional.empty();
    }

    @Override
    public CompletionStage<Optional<Bits>> adoptProfile(Tsi visitor, Optional<Bits> profile) {
        return profiles.adopt(visitor, profile.filter(unused -> settings.provisionalPdus()));
    }

    @Override
    public Optional<Bits> exportGroupProfile(Tsi group) {
        return exportProfile(group);
    }

    @Override
    public CompletionStage<Optional<Bits>> adoptGroupProfile(Tsi group, Optional<Bits> profile) {
        return adoptProfile(group, profile);
    }

    @Override
    public CompletionStage<List<Result>> define(
            Requester user, List<Tsi> parties, Map<Integer, Definition> definitions, Assignment assignment) {
        SortedMap<Integer, Optional<Definition>> areas = new TreeMap<>();
        definitions.forEach((number, definition) -> areas.put(number, Optional.of(definition)));
        return management.define.call(user, parties, new Management.Defining(areas, assignment, false));
    }

    @Override
    public CompletionStage<List<Result>> delete(
            Requester user, List<Tsi> parties, Set<Integer> numbers, Assignment assignment) {
        SortedMap<Integer, Optional<Definition>> areas = new TreeMap<>();
        numbers.forEach(number -> areas.put(number, Optional.empty()));
        return management.define.call(user, parties, new Management.Defining(areas, assignment, false));
    }

    @Override
    public CompletionStage<List<Result>> assign(
            Requester user, List<Tsi> parties, Set<Integer> numbers, Assignment assignment) {
        return assignment == Assignment.NONE
                ? failedFuture(new RefusedException(Refusal.INVALID, "the request asks for no assignment"))
                : management.assign.call(user, parties, new Management.Assigning(new TreeSet<>(numbers), assignment));
    }

    @Override
    public CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties, Set<Integer> numbers) {
        return management.interrogate.call(user, parties, Set.copyOf(numbers));
    }

    @Override
    public CompletionStage<List<AssignedArea>> assignments(Requester user, Tsi radio) {
        return context.perform(user, Action.INTERROGATION, () -> assigner.assignedTo(user, radio));
    }

    @Override
    public CompletionStage<Coverage> invoke(Requester user, Tsi called, int number) {
        return context.perform(
                user, Action.OPERATION, () -> completedFuture(pending.invoke(user.identity(), called, number)));
    }

    @Override
    public CompletionStage<SortedMap<String, Integer>> importAreas(
            Requester user, byte[] geoJson, String nameProperty) {
        return namedAreas.importAreas(user, geoJson, nameProperty);
    }

    @Override
    public CompletionStage<AreaImport> importAreas(
            Requester user, byte[] geoJson, String nameProperty, boolean dryRun) {
        return namedAreas.importAreas(user, geoJson, nameProperty, dryRun);
    }

    @Override
    public CompletionStage<String> exportAreas(Requester user, Set<String> names) {
        Set<String> copied = Set.copyOf(names);
        return context.perform(user, Action.INTERROGATION, () -> namedAreas.exportAreas(user, copied));
    }

    @Override
    public CompletionStage<Void> removeArea(Requester user, String name) {
        return context.perform(user, Action.DEFINITION, () -> namedAreas.remove(user, name));
    }

    @Override
    public CompletionStage<Stream<MapArea>> areasOf(Requester user, Tsi party) {
        return map.of(user, party);
    }

    @Override
    public CompletionStage<Stream<MapArea>> namedAreas(Requester user) {
        return context.perform(user, Action.INTERROGATION, () -> {
            namedAreas.requireAnyGrant(user);
            return completedFuture(map.named());
        });
    }

    @Override
    public CompletionStage<List<? extends Record>> definitionsOf(Requester user, Tsi party) {
        return map.definitionsOf(user, party);
    }

    @Override
    public CompletionStage<String> namedAreasAsGeoJson(Requester user) {
        return exportAreas(user, Set.of());
    }
}
