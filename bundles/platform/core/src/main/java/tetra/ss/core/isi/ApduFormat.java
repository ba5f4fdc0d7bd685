package tetra.ss.core.isi;

import java.util.OptionalInt;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** APDUs as plain data, without the entity, which may be away when core is replaced. */
final class ApduFormat {
    private ApduFormat() {}

    static void write(StateWriter out, IsiConnection connection) {
        out.network(connection.peer());
        out.number(connection.call());
    }

    static IsiConnection connection(StateReader in) {
        return new IsiConnection(in.network(), in.number());
    }

    static void write(StateWriter out, Apdu.Invoke invoke) {
        IsiMessage message = invoke.message();
        out.number(invoke.id());
        out.constant(message.route());
        out.optional(message.destination(), out::identity);
        out.optional(message.source(), out::identity);
        out.list(message.pdus(), out::pdu);
        write(out, invoke.answers());
    }

    static Apdu.Invoke invoke(StateReader in) {
        return new Apdu.Invoke(
                in.integer(),
                new IsiMessage(
                        in.constant(IsiMessage.Route.class),
                        in.optional(in::identity),
                        in.optional(in::identity),
                        in.list(in::pdu)),
                id(in));
    }

    static void writeRefusal(StateWriter out, Apdu refusal) {
        out.flag(refusal instanceof Apdu.Unsupported);
        if (refusal instanceof Apdu.Unsupported error) {
            out.number(error.id());
            out.list(error.rejects(), out::pdu);
        } else {
            Apdu.Failure failure = (Apdu.Failure) refusal;
            write(out, failure.id());
            out.constant(failure.cause());
        }
    }

    static Apdu refusal(StateReader in) {
        return in.flag()
                ? new Apdu.Unsupported(in.integer(), in.list(in::pdu))
                : new Apdu.Failure(id(in), in.constant(Apdu.Cause.class));
    }

    private static void write(StateWriter out, OptionalInt id) {
        out.flag(id.isPresent());
        id.ifPresent(out::number);
    }

    private static OptionalInt id(StateReader in) {
        return in.flag() ? OptionalInt.of(in.integer()) : OptionalInt.empty();
    }
}
