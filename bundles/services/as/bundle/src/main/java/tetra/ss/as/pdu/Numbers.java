package tetra.ss.as.pdu;

import java.util.List;
import java.util.stream.IntStream;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.Repeated;

/** Selected area numbers: 8 bits as between networks, alone or under a range type (EN 300 392-9, 8.3.1). */
public final class Numbers {
    private static final int WIDTH = 8;

    private Numbers() {}

    /** Returns each number of a list or range; none for a range that runs backwards. */
    public static List<Integer> expand(Repeated<Integer> numbers) {
        List<Integer> given = numbers.elements();
        return numbers.isRange()
                ? IntStream.rangeClosed(given.get(0), given.get(1)).boxed().toList()
                : given;
    }

    static int readOne(PduReader in) {
        return in.uint("area_number", WIDTH);
    }

    static BitWriter writeOne(BitWriter out, int number) {
        return out.uint(number, WIDTH);
    }

    static Repeated<Integer> read(PduReader in) {
        return in.group("areas", group -> Repeated.read(group, "area_number", Numbers::readOne));
    }

    static void write(BitWriter out, Repeated<Integer> numbers) {
        numbers.write(out, Numbers::writeOne);
    }
}
