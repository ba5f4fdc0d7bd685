package tetra.ss.core.grant;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;

class GrantTreeTest {
    private static final int SPAN = 40;
    private static final Mni LOWER = new Mni(901, 1);
    private static final Mni UPPER = new Mni(901, 2);
    private static final Permission ANY = new Permission("test.any");

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void itAnswersAsASearchOfAllGrantsWould(int seed) {
        Random random = new Random(seed);
        List<Grant> grants = new ArrayList<>();
        GrantTree tree = null;
        for (int id = 1; id <= 3_000; id++) {
            if (random.nextInt(50 * seed) < grants.size()) {
                tree = GrantTree.without(tree, grants.remove(random.nextInt(grants.size())));
            } else {
                Optional<Instant> end = Optional.of(moment(random)).filter(unused -> random.nextBoolean());
                Grant grant = new Grant(id, LOWER.tsi(1), ANY, range(random, 4), end);
                grants.add(grant);
                tree = GrantTree.with(tree, grant);
            }
            assertThat(tree == null).isEqualTo(grants.isEmpty());
            if (tree != null) {
                compare(tree, grants, range(random, random.nextBoolean() ? 2 : 20), moment(random));
            }
        }
    }

    private static void compare(GrantTree tree, List<Grant> grants, IdentityRange asked, Instant now) {
        List<Grant> live = grants.stream().filter(grant -> grant.holdsAt(now)).toList();
        assertThat(tree.anyHoldsAt(now)).isEqualTo(!live.isEmpty());
        assertThat(tree.coversAll(asked, now))
                .isEqualTo(asked.isWithin(live.stream().map(Grant::over).toList()));
        assertThat(Optional.ofNullable(tree.covering(asked, now)))
                .isEqualTo(live.stream()
                        .filter(grant -> asked.isWithin(List.of(grant.over())))
                        .min(Comparator.comparingInt(grant -> grant.over().first())));
    }

    /** At the top of one network or the bottom of the next, whose positions touch. */
    private static IdentityRange range(Random random, int longest) {
        int first = random.nextInt(SPAN);
        int last = Math.min(SPAN - 1, first + random.nextInt(longest));
        int top = IdentityRange.allOf(LOWER).last() - SPAN + 1;
        return random.nextBoolean()
                ? new IdentityRange(LOWER, top + first, top + last)
                : new IdentityRange(UPPER, first, last);
    }

    private static Instant moment(Random random) {
        return Instant.ofEpochSecond(random.nextInt(5));
    }
}
