package tetra.ss.kit.operation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import tetra.ss.api.operations.Command;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.pdu.Pdu;

/** The PDUs and shell commands that a service has declared. {@code Kit} has each method's description. */
public final class EntryPoints {
    private final String scope;
    private final ServiceContext context;
    private final BooleanSupplier provisionalPdus;
    private final List<PduHandler<?>> handlers = new ArrayList<>();
    private final List<Command> commands = new ArrayList<>();

    public EntryPoints(String scope, ServiceContext context, BooleanSupplier provisionalPdus) {
        this.scope = scope;
        this.context = context;
        this.provisionalPdus = provisionalPdus;
    }

    public <M> PduHandler<M> accept(Pdu<M> kind, Action action) {
        PduHandler<M> handler =
                new PduHandler<>(kind, action, kind.layout().provisional() ? provisionalPdus : () -> true);
        handlers.add(handler);
        return handler;
    }

    public void command(String usage, String help, Function<Words, String> action) {
        commands.add(Words.command(scope + ":" + usage, help, action));
    }

    public <Q, R> Operation<Q, R> operation(Action action, Results<R> results, Operation.Body<Q, R> body) {
        return new Operation<>(this, context, action, results, body);
    }

    public List<Command> commands() {
        return List.copyOf(commands);
    }

    /** Finds a PDU's handler. Where several share its header, the one that reads it best wins. */
    public Optional<PduHandler<?>> handlerOf(SsPdu pdu) {
        List<PduHandler<?>> found =
                handlers.stream().filter(handler -> handler.takes(pdu)).toList();
        if (found.size() <= 1) {
            return found.stream().findFirst();
        }
        List<SsLayout> layouts =
                found.stream().map(handler -> handler.kind().layout()).toList();
        PduLayouts candidates = () -> layouts;
        return candidates.find(pdu, Direction.UP).map(best -> found.get(layouts.indexOf(best)));
    }
}
