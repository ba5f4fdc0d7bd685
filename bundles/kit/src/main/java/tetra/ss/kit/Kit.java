package tetra.ss.kit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongConsumer;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.Command;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.remote.EventFeed;
import tetra.ss.api.remote.Route;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.When;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.state.CallTable;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/**
 * Where a service declares its tables, operations, PDUs, commands, files and call events, each once. Declare everything
 * in the service's constructor. {@link KitService} then offers it all to core and to the operator's tools.
 */
public final class Kit {
    final List<PduHandler<?>> handlers = new ArrayList<>();
    final List<Command> commands = new ArrayList<>();
    final List<Route<?, ?>> routes = new ArrayList<>();
    final List<EventFeed<?>> feeds = new ArrayList<>();
    final CallHooks calls = new CallHooks();
    final Map<String, StoredTable<?>> tables = new TreeMap<>();
    final SortedSet<String> migrating = new TreeSet<>();
    final List<RowKind> rowKinds = new ArrayList<>();
    final List<Runnable> starts = new ArrayList<>();
    final List<LongConsumer> timers = new ArrayList<>();

    private final String name;
    private final ServiceContext context;
    BooleanSupplier provisionalPdus = () -> false;

    Kit(ServiceRuntime runtime, String name) {
        context = runtime.contextOf(name);
        this.name = name;
    }

    public ServiceContext context() {
        return context;
    }

    /** Declares a durable table with keys of the service's choice. */
    public <T> StoredTable<T> table(String name, Format<T> format) {
        StoredTable<T> table = new StoredTable<>(name, format, context.table(name));
        tables.put(name, table);
        return table;
    }

    /** Declares a durable table with a row for each user or group, which a restore puts back. */
    public <T> StoredTable<T> perParty(String name, Format<T> format) {
        return table(name, format).restored(key -> Optional.of(Tsi.unpack(key)));
    }

    /** As {@link #perParty}, and a row goes with its party to other networks while {@link #provisionalPdus} is on. */
    public <T> StoredTable<T> migrating(String name, Format<T> format) {
        migrating.add(name);
        return perParty(name, format);
    }

    /** Declares a table with a row for each call, which is dropped after the call. */
    public <T> CallTable<T> perCall(String name, Format<T> format) {
        CallTable<T> table = new CallTable<>(context, name, format);
        calls.cleanUp(table);
        return table;
    }

    /** Declares an operation on parties. Add its PDU and its command to the result. */
    public <Q, R> Operation<Q, R> operation(Action action, Results<R> results, Operation.Body<Q, R> body) {
        return new Operation<>(this, action, results, body);
    }

    /** Accepts a PDU from radios. A provisional one is accepted only while {@link #provisionalPdus} says so. */
    public <M> PduHandler<M> accept(Pdu<M> kind, Action action) {
        return acceptWhile(() -> allows(kind), kind, action);
    }

    /** Accepts a PDU while a condition holds, whatever its source. */
    public <M> PduHandler<M> acceptWhile(BooleanSupplier condition, Pdu<M> kind, Action action) {
        PduHandler<M> handler = new PduHandler<>(kind, action, condition);
        handlers.add(handler);
        return handler;
    }

    /**
     * Declares a shell command in the service's scope. It runs on the shell's thread. If its usage line is open-ended, it
     * must take the options or the rest of its words before it acts.
     *
     * @param usage without the scope, as in {@code lift SSI}
     * @param help what {@code ss:help} adds to that; may be empty
     */
    public void command(String usage, String help, Function<Words, String> action) {
        String line = name + ":" + usage;
        commands.add(Command.counting(line, help, (shell, given) -> action.apply(new Words(shell, line, given))));
    }

    /** Declares a route of the remote API, below the service's name. */
    public void route(Route<?, ?> route) {
        routes.add(route.under(name));
    }

    /** Declares an event of the remote API. Its recipient needs the permission over those whom it is about. */
    public <E> EventFeed<E> events(String kind, String summary, Class<E> type, Permission needed) {
        EventFeed<E> feed = new EventFeed<>(name + "." + kind, summary, type, Optional.of(needed));
        feeds.add(feed);
        return feed;
    }

    /** Declares a kind of CSV file. A row is imported under the rules of an operation, and exported under another's. */
    public <Q> void csv(CsvForm<Q> form, Action action, PartyRules<Q, ?> importing, PartyRules<Empty, ?> exporting) {
        csv(new PartyRows<>(form, action, importing, exporting));
    }

    /** Declares a kind of CSV file that does not have one row for each party. */
    public void csv(RowKind kind) {
        rowKinds.add(kind);
    }

    /** Decides on these call events. Core asks the service about no others. Several hooks run in the order declared. */
    public void on(Set<CallEvent.Kind> kinds, Function<CallEvent, Decision> hook) {
        on(kinds, When.ALWAYS, hook);
    }

    /** Likewise for a hook that does nothing in a plain event unless a condition holds. It may be called even so. */
    public void on(Set<CallEvent.Kind> kinds, When when, Function<CallEvent, Decision> hook) {
        calls.on(kinds, when, hook);
    }

    /** Decides at a place of EN 300 392-9 table 1. */
    public void at(Place place, When when, Function<CallEvent, Decision> hook) {
        calls.at(place, when, hook);
    }

    /** Runs when this instance takes charge, on core's thread. */
    public void onStart(Runnable hook) {
        starts.add(hook);
    }

    /** Is given the key of each of the service's timers that runs out. */
    public void onTimer(LongConsumer hook) {
        timers.add(hook);
    }

    /** Names the setting that allows layouts which are not the standard's. Without this it is off. */
    public void provisionalPdus(BooleanSupplier setting) {
        provisionalPdus = setting;
    }

    /** Tells whether a PDU may be taken, answered with, or sent on an operator's command: all but a provisional one. */
    public boolean allows(Pdu<?> kind) {
        return !kind.layout().provisional() || provisionalPdus.getAsBoolean();
    }

    /** Writes a PDU that nobody asked for. Unless provisional PDUs are on, only the standard's layouts are sent so. */
    public <M> Optional<SsPdu> unasked(Pdu<M> kind, M contents) {
        boolean standard = kind.layout().source().kind() == PduSource.Kind.STANDARD;
        return standard || provisionalPdus.getAsBoolean() ? Optional.of(kind.encode(contents)) : Optional.empty();
    }
}
