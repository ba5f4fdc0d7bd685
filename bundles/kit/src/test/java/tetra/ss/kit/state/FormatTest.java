package tetra.ss.kit.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.DataOutput;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import tetra.ss.kit.pdu.Elements;

class FormatTest {
    private final Format<Integer> first = Format.of(1, in -> (int) in.get(), DataOutput::write);
    private final Format<Integer> both = first.or(Format.of(2, ByteBuffer::getInt, DataOutput::writeInt), n -> n > 127);

    @Test
    void onlyAValueThatNeedsTheNewerFormatGetsIt() {
        assertThat(both.write(5)).containsExactly(1, 5);
        assertThat(both.write(258)).containsExactly(2, 0, 0, 1, 2);
        assertThat(both.read("sizes", new byte[] {1, 5})).isEqualTo(5);
        assertThat(both.read("sizes", new byte[] {2, 0, 0, 1, 2})).isEqualTo(258);
        assertThatThrownBy(() -> both.read("sizes", new byte[] {3})).hasMessageEndingWith("reads 1 and 2");
    }

    @Test
    void anElementIsFilledUpToWholeBytes() {
        Format<Integer> format = Format.of(1, Elements.uint("size", 12));

        assertThat(format.write(0x123)).containsExactly(1, 0x12, 0x30);
        assertThat(format.read("sizes", new byte[] {1, 0x12, 0x30})).isEqualTo(0x123);
    }

    @Test
    void aValueThatCannotBeUsedNamesItsTableAndTheCause() {
        assertThatThrownBy(() -> first.read("sizes", new byte[] {2, 0}))
                .hasMessage("a row of sizes has format 2; this version reads 1");
        assertThatThrownBy(() -> first.read("sizes", new byte[] {1})).hasMessage("a row of sizes is damaged");
        assertThatThrownBy(() -> first.read("sizes", new byte[] {1, 2, 3})).hasMessage("a row of sizes is too long");
    }
}
