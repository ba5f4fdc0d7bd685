package tetra.ss.al.pdu;

import java.util.function.BiConsumer;
import java.util.function.Function;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.Direction;

/** How one message looks in one dialect. */
record Form<M extends AlMessage>(
        Class<M> message,
        String name,
        int code,
        Direction direction,
        Source source,
        Function<PduReader, M> reader,
        BiConsumer<BitWriter, M> writer) {
    /** Where a layout and its code point come from. */
    enum Source {
        STANDARD,
        PROVISIONAL
    }

    void write(BitWriter out, AlMessage pdu) {
        writer.accept(out, message.cast(pdu));
    }
}
