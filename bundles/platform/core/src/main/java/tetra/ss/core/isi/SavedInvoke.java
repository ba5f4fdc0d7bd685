package tetra.ss.core.isi;

import tetra.ss.api.isi.Apdu;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/**
 * An Invoke that one core has sent, and the next carries on with.
 *
 * @param taken whether the peer is known to have it
 * @param settled whether nothing more is waited for
 * @param due when it is given up, or forgotten
 */
record SavedInvoke(
        IsiConnection connection,
        Apdu.Invoke invoke,
        Outbox.Sender sender,
        boolean awaitsAnswer,
        boolean taken,
        boolean settled,
        int failures,
        long due) {
    void write(StateWriter out) {
        ApduFormat.write(out, connection);
        ApduFormat.write(out, invoke);
        out.optional(sender.radio(), out::identity);
        out.optional(sender.service(), out::name);
        out.flag(awaitsAnswer);
        out.flag(taken);
        out.flag(settled);
        out.number(failures);
        out.moment(due);
    }

    static SavedInvoke read(StateReader in) {
        return new SavedInvoke(
                ApduFormat.connection(in),
                ApduFormat.invoke(in),
                new Outbox.Sender(in.optional(in::identity), in.optional(in::name)),
                in.flag(),
                in.flag(),
                in.flag(),
                in.integer(),
                in.moment());
    }
}
