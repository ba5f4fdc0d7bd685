package tetra.ss.core.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ArrivalOrderTest {
    private final BitSet gone = new BitSet();
    private int looks;
    private final ArrivalOrder<Integer> order = new ArrivalOrder<>(item -> {
        looks++;
        return gone.get(item);
    });

    @Test
    void keepsTheOrderAndStaysSmallWithLittleWorkForEachRemoval() {
        Random random = new Random(1);
        List<Integer> model = new ArrayList<>();
        for (int item = 0; item < 30_000; item++) {
            order.add(item);
            model.add(item);
            if (item >= 5_000) {
                int leaving = model.remove(random.nextInt(model.size()));
                gone.set(leaving);
                looks = 0;
                order.noteGone(leaving);
                assertThat(looks).isLessThanOrEqualTo(1_024);
            }
            if (item % 97 == 0) {
                List<Integer> all = order.copy();
                assertThat(all).hasSizeLessThan(6_400);
                assertThat(all.stream().filter(each -> !gone.get(each)).toList())
                        .isEqualTo(model);
            }
        }
    }
}
