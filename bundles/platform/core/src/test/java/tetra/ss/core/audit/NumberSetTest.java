package tetra.ss.core.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NumberSetTest {
    @Test
    void itHoldsWhatABitSetHoldsInTheFewestRuns() {
        Random random = new Random(13);
        for (int round = 0; round < 50; round++) {
            NumberSet set = new NumberSet();
            BitSet bits = new BitSet();
            for (int step = 0; step < 40; step++) {
                int first = 1 + random.nextInt(80);
                int last = first + random.nextInt(step % 5 == 0 ? 12 : 2);
                assertThat(set.add(first, last)).isEqualTo(bits.nextClearBit(first) <= last);
                bits.set(first, last + 1);
                assertThat(IntStream.range(0, 100).filter(set::contains).toArray())
                        .isEqualTo(bits.stream().toArray());
                assertThat(set.runs().keySet())
                        .containsExactlyElementsOf(bits.stream()
                                .filter(number -> !bits.get(number - 1))
                                .mapToObj(Long::valueOf)
                                .toList());
            }
        }
    }
}
