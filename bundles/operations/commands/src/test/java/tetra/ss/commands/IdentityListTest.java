package tetra.ss.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

class IdentityListTest {
    private static final Mni HOME = new Mni(901, 1);

    @Test
    void aListMayHoldRanges() {
        assertThat(IdentityList.parse("1001, 1003..1004,901-2-1101", HOME))
                .map(Tsi::toString)
                .containsExactly("901-1-1001", "901-1-1003", "901-1-1004", "901-2-1101");
    }

    @Test
    void onlyASingleRangeMayBeOfAnyLength() {
        assertThat(IdentityList.parse("1..16000000", HOME).size()).isEqualTo(16_000_000);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> IdentityList.parse("1..100000,200000", HOME))
                .withMessage("a list has at most 100000 identities");
    }
}
