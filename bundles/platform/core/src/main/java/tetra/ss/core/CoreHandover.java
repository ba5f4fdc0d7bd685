package tetra.ss.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.store.Store;
import tetra.ss.core.audit.AuditHandover;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.context.CoreServiceContext;
import tetra.ss.core.dispatch.CallDispatcher;
import tetra.ss.core.dispatch.SwitchOver;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.isi.Inbox;
import tetra.ss.core.isi.IsiTransport;
import tetra.ss.core.isi.Outbox;
import tetra.ss.core.isi.PduRouter;
import tetra.ss.core.listening.Consents;
import tetra.ss.core.listening.SessionHandover;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.request.RequestQueue;
import tetra.ss.core.state.StateParts;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** Brings core to rest and writes its state as plain data, or carries on from a predecessor's. */
final class CoreHandover {
    private static final Logger LOG = LoggerFactory.getLogger(CoreHandover.class);

    /** The parts of core that have state. */
    record Parts(
            ServiceRegistry registry,
            AuditWriter audit,
            GrantManager grants,
            RequestQueue requests,
            CallTable calls,
            Sessions sessions,
            Consents consents,
            IsiTransport transport,
            Outbox outbox,
            Inbox inbox,
            PduRouter router,
            CallDispatcher dispatcher,
            SwitchOver switchOver,
            Map<String, CoreServiceContext> contexts,
            Function<String, CoreServiceContext> contextOf) {}

    private final Engine engine;
    private final Store store;
    private final AuditHandover audit;
    private final Parts core;
    private final SessionHandover sessions;
    private final StateParts state;
    private boolean lackedReport;

    /** Until then, by elapsed time, the services of the last core may still be starting. */
    private long startingUntil = Long.MIN_VALUE;

    CoreHandover(Engine engine, Store store, Parts core) {
        this.engine = engine;
        this.store = store;
        audit = new AuditHandover(core.audit());
        this.core = core;
        sessions = new SessionHandover(core.sessions(), core.consents(), core.calls(), core.registry());
        state = new StateParts(engine.clock);
        // Whatever else must outlive core gets a line here.
        state.add("node", 1, this::saveNode, this::restoreNode);
        state.add("suspended grants", 1, core.grants()::saveSuspended, core.grants()::restoreSuspended);
        state.add("calls", 1, core.calls()::save, in -> core.calls().restore(in, core.registry()));
        state.add("sessions", 1, sessions::save, sessions::restore);
        state.add("consents", 1, core.consents()::save, core.consents()::restore);
        state.add("live tables and timers", 1, this::saveContexts, this::restoreContexts);
        state.add("links", 1, core.transport()::save, core.transport()::restore);
        state.add("sent Invokes", 1, core.outbox()::save, core.router()::restoreOutbox);
        state.add(
                "waiting requests",
                1,
                core.requests()::save,
                in -> core.requests().restore(in, core.router()::resume));
        state.add("received Invokes", 1, core.inbox()::save, core.inbox()::restore);
    }

    /** For a core that has no predecessor's state. */
    void startAfresh() {
        core.audit().endEarlierSessions();
    }

    /** Call it before core's thread starts. Throws {@link StateParts.Unreadable}, and core must then be built anew. */
    void restore(Handover.Offer offer) {
        CoreState left = offer.state();
        if (left.parts().isEmpty()) {
            throw new StateParts.Unreadable("core could not hand over");
        }
        state.restore(left.parts(), !offer.eventsLost());
        core.switchOver()
                .resume(
                        left.terms().switchReportsCalls(),
                        offer.eventsLost() || lackedReport
                                ? OptionalInt.of(left.terms().waitMillis())
                                : OptionalInt.empty());
        startingUntil = engine.clock.elapsedMillis() + left.terms().waitMillis();
        core.registry().restartHolds();
        engine.thread.post(this::endWhatLapsed);
    }

    /** Finishes what has begun, keeps what has not, and ends core's thread. The switch must send nothing more. */
    void comeToRest(Function<CallEvent, CompletionStage<Decision>> putBack) {
        engine.admission.refuseJavaCalls();
        engine.finishAfter(() -> {
            core.dispatcher().beginHandOver(putBack);
            core.inbox().beginHandOver();
            core.requests().beginHandOver();
            core.outbox().beginHandOver();
            core.transport().stopHolding();
            engine.gate.open();
        });
        engine.finishAfter(() -> {
            sessions.endUnbegun();
            engine.thread.soon(engine.deadlines::expireAll);
            audit.flush();
        });
        engine.stopAndAwait();
    }

    /** Call it once core has come to rest. */
    CoreState save(int waitMillis) {
        List<CoreState.OpenListening> listening = new ArrayList<>(sessions.unended());
        listening.addAll(core.consents().unended());
        CoreState.Terms terms = new CoreState.Terms(
                waitMillis, core.switchOver().switchReports(), audit.keyFile().toString(), audit.head());
        Map<String, byte[]> parts;
        try {
            parts = state.save();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error(
                    "Core cannot write its state, so all listening will end: {}",
                    e.getClass().getName());
            parts = Map.of();
        }
        return new CoreState(parts, listening, audit.unwritten(), terms);
    }

    /** Takes a record, from any thread, that an earlier core could not write. */
    void note(CoreState.Note note) {
        engine.thread.post(() -> audit.note(note));
    }

    /** Ends the listening of a service that is gone. All services start at once after core, so each is given longer then. */
    void endListeningOf(ServiceSlot service) {
        if (service.descriptor().isEmpty() && engine.clock.elapsedMillis() < startingUntil) {
            engine.timers.at(startingUntil, () -> {
                if (service.descriptor().isEmpty()) {
                    endListeningOf(service);
                }
            });
            return;
        }
        core.sessions().endAllOf(service);
        core.consents().withdrawAllOf(service);
    }

    /** Grants may have gone while no core ran, and a service that was absent is not awaited. */
    private void endWhatLapsed() {
        core.sessions().endUngranted();
        core.consents().withdrawUngranted();
        core.registry().slots().stream().filter(ServiceSlot::isGone).forEach(this::endListeningOf);
    }

    private void saveNode(StateWriter out) {
        out.text(store.node());
        out.flag(core.switchOver().awaitsReport());
    }

    /** The sessions' ends belong in the chain that has their starts. */
    private void restoreNode(StateReader in) {
        if (!in.text().equals(store.node())) {
            throw new StateParts.Unreadable("the next core is another node");
        }
        lackedReport = in.flag();
    }

    private void saveContexts(StateWriter out) {
        out.map(Map.copyOf(core.contexts()), (service, context) -> {
            out.text(service);
            context.save(out);
        });
    }

    private void restoreContexts(StateReader in) {
        in.each(() -> core.contextOf().apply(in.text()).restore(in));
    }
}
