package tetra.ss.kit;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.operations.Command;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.provisioning.Holding;
import tetra.ss.api.provisioning.MigratingTables;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.provisioning.TableProfile;
import tetra.ss.api.remote.EventFeed;
import tetra.ss.api.remote.Route;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.service.When;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.state.CallTable;
import tetra.ss.kit.state.StoredTable;

/**
 * A service that is declared on a {@link Kit}. Its component registers {@link SupplementaryService}, and also {@link
 * CommandSource}, {@link RowSource} and {@link Restorable} if it has commands, CSV files or tables to restore.
 *
 * <p>Override the hooks that the kit does not cover, such as {@code mobility} and {@code signal}.
 */
public abstract class KitService implements MigratingTables, CommandSource, RowSource, Restorable {
    protected final Kit kit;
    protected final ServiceContext context;

    private final Descriptor descriptor;

    /** @param descriptor without places in table 1, which {@link Kit#at} adds */
    protected KitService(ServiceRuntime runtime, Descriptor descriptor) {
        this.descriptor = descriptor;
        kit = new Kit(runtime, descriptor.name());
        context = kit.context();
    }

    @Override
    public Descriptor descriptor() {
        return descriptor.at(kit.calls.places());
    }

    @Override
    public final Optional<Set<CallEvent.Kind>> callEvents() {
        return Optional.of(kit.calls.kinds());
    }

    @Override
    public final When when(CallEvent.Kind kind) {
        return kit.calls.when(kind);
    }

    @Override
    public final When when(Place place) {
        return kit.calls.when(place);
    }

    @Override
    public final void started() {
        kit.calls.tables().forEach(CallTable::findOrphans);
        kit.starts.forEach(Runnable::run);
    }

    @Override
    public final void timerExpired(long key) {
        if (key == CallTable.SWEEP_TIMER) {
            kit.calls.tables().forEach(CallTable::sweep);
        } else {
            kit.timers.forEach(hook -> hook.accept(key));
        }
    }

    @Override
    public final Decision decideAt(Place place, CallEvent event) {
        return kit.calls.decideAt(place, event);
    }

    @Override
    public final Decision decide(CallEvent event) {
        return kit.calls.decide(event);
    }

    @Override
    public final Optional<Action> actionOf(SsPdu pdu) {
        return find(pdu).map(handler -> handler.action.apply(pdu));
    }

    @Override
    public final CompletionStage<List<SsPdu>> request(Requester sender, SsPdu pdu) {
        return handlerOf(pdu).server.apply(sender, pdu);
    }

    @Override
    public final CompletionStage<Decision> invoke(CallEvent event, SsPdu pdu) {
        return handlerOf(pdu).invoker.apply(event, pdu);
    }

    @Override
    public List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        return find(pdu)
                .flatMap(handler -> handler.refuser)
                .orElse(MigratingTables.super::refuse)
                .refuse(sender, pdu, reason);
    }

    @Override
    public final List<SsPdu> refuseInvocation(CallEvent event, SsPdu pdu, Refusal reason) {
        return find(pdu)
                .flatMap(handler -> handler.invocationRefuser)
                .orElse(MigratingTables.super::refuseInvocation)
                .refuse(event, pdu, reason);
    }

    @Override
    public final List<Command> commands() {
        return List.copyOf(kit.commands);
    }

    @Override
    public final List<Route<?, ?>> routes() {
        return List.copyOf(kit.routes);
    }

    @Override
    public final List<EventFeed<?>> eventFeeds() {
        return List.copyOf(kit.feeds);
    }

    @Override
    public final List<RowKind> rowKinds() {
        return List.copyOf(kit.rowKinds);
    }

    @Override
    public final String service() {
        return descriptor.name();
    }

    @Override
    public final Set<String> tables() {
        return kit.tables.values().stream()
                .filter(StoredTable::isRestored)
                .map(StoredTable::name)
                .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public Optional<Tsi> partyOf(String table, long key, byte[] value) {
        return requireNonNull(kit.tables.get(table), table).check(key, value);
    }

    @Override
    public Optional<List<Holding>> holdings(Tsi party) {
        return Optional.of(kit.tables.values().stream()
                .flatMap(table -> table.holdings(party))
                .toList());
    }

    @Override
    public final TableProfile tableProfile() {
        return new TableProfile(context, descriptor.type(), this, kit.migrating, kit.provisionalPdus.getAsBoolean());
    }

    /** A setting may have changed since core asked for the PDU's action. */
    private PduHandler<?> handlerOf(SsPdu pdu) {
        return find(pdu).orElseThrow(() -> new RefusedException(Refusal.INVALID, "the PDU is no longer accepted"));
    }

    /** Where several handlers share a PDU's header, the one that reads it best wins. */
    private Optional<PduHandler<?>> find(SsPdu pdu) {
        List<PduHandler<?>> found = kit.handlers.stream()
                .filter(handler -> handler.kind.matches(pdu) && handler.enabled.getAsBoolean())
                .toList();
        List<SsLayout> layouts = found.stream().map(each -> each.kind.layout()).toList();
        PduLayouts candidates = () -> layouts;
        return candidates.find(pdu, Direction.UP).map(best -> found.get(layouts.indexOf(best)));
    }
}
