package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.Sites;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.ChangedRows;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.as.shell.GeoJsonExport;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Regions;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. It starts only on a switch that offers {@link Sites}. */
@Component(
        service = {
            SupplementaryService.class,
            AreaSelection.class,
            RowSource.class,
            GeoJsonExport.class,
            ProblemSource.class
        },
        configurationPid = "tetra.ss.as",
        immediate = true)
@Designate(ocd = AsConfig.class)
public final class As implements SupplementaryService, AreaSelection, RowSource, GeoJsonExport, ProblemSource {
    private static final Descriptor DESCRIPTOR =
            Descriptor.of("as", SsType.AS).at(Place.OUTGOING_AS).checking(AreaSelection.MANAGE);

    private final CheckedConfig<AsConfig> config;
    private final ServiceContext context;
    private final AreaSiteCache cache;
    private final Assigner assigner;
    private final Management management;
    private final NamedAreas namedAreas;
    private final AirRequests air;
    private final NextCalls nextCalls;
    private final Operation operation;
    private final Visitors visitors;
    private final RowKind rows;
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
        this.config = config;
        settings = Settings.of(config.get());
        context = runtime.contextOf(DESCRIPTOR.name());
        Definitions definitions = new Definitions(context);
        Regions regions = new Regions(context);
        cache = new AreaSiteCache(context, sites, definitions, regions);
        assigner = new Assigner(context, sites, definitions, () -> settings);
        management = new Management(context, definitions, regions, cache, assigner);
        namedAreas = new NamedAreas(context, definitions, regions, cache);
        air = new AirRequests(context, management, assigner);
        visitors = new Visitors(context, definitions, cache);
        rows = new AreaRows(context, definitions, regions, cache, management);
        Selector selector = new Selector(sites, definitions, regions, cache);
        nextCalls = new NextCalls(context, selector);
        operation = new Operation(context, sites, selector, cache, nextCalls, () -> settings);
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
    public Descriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public List<RowKind> rowKinds() {
        return List.of(rows);
    }

    @Override
    public List<Problem> problems() {
        return cache.lacksSlowShapes()
                ? List.of(Problem.warning(
                        "the sites of some large areas do not fit in memory, so their calls go on without an area",
                        "remove lines or named areas, or raise -Xmx"))
                : List.of();
    }

    @Override
    public void started() {
        cache.refresh();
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
    public void timerExpired(long key) {
        if (!nextCalls.expire(key)) {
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
    public Optional<Action> actionOf(SsPdu pdu) {
        return settings.provisionalPdus() ? AirRequests.actionOf(pdu) : Optional.empty();
    }

    @Override
    public CompletionStage<List<SsPdu>> request(Requester sender, SsPdu pdu) {
        return air.serve(sender, pdu);
    }

    @Override
    public List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        return actionOf(pdu).isPresent()
                ? air.refuse(sender, pdu, reason)
                : SupplementaryService.super.refuse(sender, pdu, reason);
    }

    @Override
    public CompletionStage<Decision> invoke(CallEvent event, SsPdu pdu) {
        return operation.invoke(event, pdu);
    }

    @Override
    public CompletionStage<Coverage> invoke(Requester user, Tsi called, int number) {
        return context.perform(
                user, Action.OPERATION, () -> completedFuture(nextCalls.invoke(user.identity(), called, number)));
    }

    @Override
    public Decision decideAt(Place place, CallEvent event) {
        return operation.setUp(event.call());
    }

    @Override
    public Decision decide(CallEvent event) {
        return operation.decide(event);
    }

    @Override
    public ForRadio.Passage passageOf(ForRadio arrived) {
        return settings.provisionalPdus() ? visitors.passageOf(arrived) : ForRadio.Passage.BARRED;
    }

    @Override
    public Optional<Bits> exportProfile(Tsi user) {
        return settings.provisionalPdus() ? visitors.export(user) : Optional.empty();
    }

    @Override
    public CompletionStage<Optional<Bits>> adoptProfile(Tsi visitor, Optional<Bits> profile) {
        return visitors.adopt(visitor, profile.filter(unused -> settings.provisionalPdus()));
    }

    @Override
    public CompletionStage<List<Result>> define(
            Requester user, List<Tsi> parties, Map<Integer, Definition> definitions, Assignment assignment) {
        return change(user, parties, Management.present(definitions), assignment);
    }

    @Override
    public CompletionStage<List<Result>> delete(
            Requester user, List<Tsi> parties, Set<Integer> numbers, Assignment assignment) {
        Map<Integer, Optional<Definition>> areas = new TreeMap<>();
        numbers.forEach(number -> areas.put(number, Optional.empty()));
        return change(user, parties, areas, assignment);
    }

    @Override
    public CompletionStage<List<Result>> assign(
            Requester user, List<Tsi> parties, Set<Integer> numbers, Assignment assignment) {
        Set<Integer> copied = new TreeSet<>(numbers);
        return context.perform(
                user, Action.DEFINITION, parties, checked -> management.assign(user, checked, copied, assignment));
    }

    @Override
    public CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties, Set<Integer> numbers) {
        Set<Integer> copied = Set.copyOf(numbers);
        return context.perform(
                user, Action.INTERROGATION, parties, checked -> management.interrogate(user, checked, copied));
    }

    @Override
    public CompletionStage<List<AssignedArea>> assignments(Requester user, Tsi radio) {
        return context.perform(user, Action.INTERROGATION, () -> management.assignments(user, radio));
    }

    @Override
    public CompletionStage<SortedMap<String, Integer>> importAreas(
            Requester user, byte[] geoJson, String nameProperty) {
        return namedAreas.importAreas(user, geoJson, nameProperty);
    }

    @Override
    public CompletionStage<String> exportAreas(Requester user, Set<String> names) {
        Set<String> copied = Set.copyOf(names);
        return context.perform(user, Action.INTERROGATION, () -> namedAreas.exportAreas(user, copied));
    }

    @Override
    public void exportAreas(Requester user, Set<String> names, Writer out) {
        namedAreas.exportAreas(user, names, out);
    }

    @Override
    public CompletionStage<Void> removeArea(Requester user, String name) {
        return context.perform(user, Action.DEFINITION, () -> namedAreas.remove(user, name));
    }

    private CompletionStage<List<Result>> change(
            Requester user, List<Tsi> parties, Map<Integer, Optional<Definition>> areas, Assignment assignment) {
        return context.perform(
                user, Action.DEFINITION, parties, checked -> management.define(user, checked, areas, assignment));
    }
}
