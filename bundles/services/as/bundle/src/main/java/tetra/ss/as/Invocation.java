package tetra.ss.as;

import java.nio.ByteBuffer;
import java.util.stream.Stream;
import tetra.ss.as.pdu.Inhibition;
import tetra.ss.as.store.Rows;

/**
 * What the AS PDUs of one U-SETUP ask for, kept from {@code invoke} to the decision at AS's place.
 *
 * @param number from INVOKE; 0 for none
 * @param hasOwnArea whether INVOKE EXT has already put its area on the call
 * @param damaged whether one of the PDUs could not be served
 */
record Invocation(int number, boolean hasOwnArea, boolean damaged, Inhibition requested) {
    static final Invocation NONE = new Invocation(0, false, false, new Inhibition(true, true));

    static Invocation read(byte[] value) {
        ByteBuffer in = Rows.open(value);
        return new Invocation(in.getInt(), in.get() == 1, in.get() == 1, new Inhibition(in.get() == 1, in.get() == 1));
    }

    byte[] write() {
        ByteBuffer out = Rows.create(Integer.BYTES + 4).putInt(number);
        Stream.of(hasOwnArea, damaged, requested.caller(), requested.importantUsers())
                .forEach(flag -> out.put((byte) (flag ? 1 : 0)));
        return Rows.bytes(out);
    }

    Invocation withNumber(int invoked) {
        return new Invocation(invoked, hasOwnArea, damaged, requested);
    }

    Invocation withOwnArea() {
        return new Invocation(number, true, damaged, requested);
    }

    Invocation asDamaged() {
        return new Invocation(number, hasOwnArea, true, requested);
    }

    Invocation requesting(Inhibition inhibition) {
        return new Invocation(number, hasOwnArea, damaged, inhibition);
    }
}
