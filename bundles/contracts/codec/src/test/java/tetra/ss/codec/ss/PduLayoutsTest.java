package tetra.ss.codec.ss;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.codec.Pinned.assertRefused;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;

/** Layouts that share a 4-bit action type, as those of the 1996 draft of AL do. */
class PduLayoutsTest {
    private final PduLayouts service = () -> List.of(
            layout("LONG", 3, Direction.UP), layout("SHORT", 2, Direction.UP), layout("ANSWER", 2, Direction.DOWN));

    private static SsLayout layout(String name, int width, Direction direction) {
        return SsLayout.of(name, SsType.CI, 5, in -> {
                    int value = in.uint("value", width);
                    in.end();
                    return () -> new SsPdu(new BitWriter()
                            .uint(1, 6)
                            .uint(5, 4)
                            .uint(value, width)
                            .end()
                            .toBits());
                })
                .withPduTypeWidth(4)
                .only(direction);
    }

    @ParameterizedTest
    @CsvSource({
        "000001 0101 111 0, UP, LONG",
        "000001 0101 11 0, UP, SHORT",
        "000001 0101 11, UP, SHORT",
        "000001 0101 11 0, DOWN, ANSWER",
        "000001 0101 1, UP, LONG",
        "000001 0110 11 0, UP,",
        "000011 0101 11 0, UP,"
    })
    void directionAndExactLengthTellThemApart(String digits, Direction direction, String name) {
        assertThat(service.find(new SsPdu(Bits.parse(digits)), direction).map(SsLayout::name))
                .isEqualTo(Optional.ofNullable(name));
    }

    @Test
    void coversOnlyItsOwnSsType() {
        assertThat(service.covers(SsType.CI)).isTrue();
        assertThat(service.covers(SsType.AL)).isFalse();
    }

    @Test
    void aLayoutRefusesAnotherHeader() {
        assertRefused("000011 0101 11 0", service.layouts().get(1)::read, "ss_type", 0);
        assertRefused("000001 0110 11 0", service.layouts().get(1)::read, "ss_pdu_type", 6);
    }

    @Test
    void aGenericRejectWithoutItsOBitIsSentWithOne() {
        PduLayouts rejects = () -> GenericRejects.of(SsType.CF);
        SsPdu received = new SsPdu(Bits.parse("000100 00001 10011"));

        assertThat(rejects.find(received, Direction.DOWN)
                        .orElseThrow()
                        .decode(received)
                        .encode()
                        .bits())
                .isEqualTo(Bits.parse("000100 00001 10011 0"));
    }
}
