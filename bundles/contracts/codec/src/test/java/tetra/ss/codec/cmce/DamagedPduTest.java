package tetra.ss.codec.cmce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.ExplainingReader;
import tetra.ss.codec.bits.PduReader;

/** Whatever arrives is either refused with a place, or is a PDU that survives being sent on. */
class DamagedPduTest {
    private static final List<Samples.Sample> SAMPLES = Samples.all();

    @Property(seed = "3", tries = 3000)
    void flippedBits(@ForAll Random random) {
        char[] digits =
                SAMPLES.get(random.nextInt(SAMPLES.size())).bits().toString().toCharArray();
        for (int flips = 1 + random.nextInt(4); flips > 0; flips--) {
            digits[random.nextInt(digits.length)] ^= 1;
        }
        check(Bits.parse(new String(digits)));
    }

    @Property(seed = "4", tries = 3000)
    void randomBits(@ForAll Random random) {
        byte[] bytes = new byte[32];
        random.nextBytes(bytes);
        check(Bits.ofBytes(bytes, random.nextInt(257)));
    }

    private static void check(Bits bits) {
        check(bits, UplinkPdu::read);
        check(bits, DownlinkPdu::read);
        assertThat(UFacility.salvage(bits))
                .allSatisfy(
                        pdu -> assertThat(bits.toString()).contains(pdu.bits().toString()));
    }

    private static void check(Bits bits, Function<PduReader, CmcePdu> layout) {
        ExplainingReader explaining = new ExplainingReader("TEST", bits);
        CmcePdu pdu;
        try {
            pdu = layout.apply(new BitReader("TEST", bits));
        } catch (DecodeException e) {
            assertThat(e.offset()).isBetween(0, bits.length());
            assertThatThrownBy(() -> layout.apply(explaining)).hasMessage(e.getMessage());
            return;
        }
        assertThat(layout.apply(new BitReader("TEST", pdu.encode()))).isEqualTo(pdu);
        assertThat(layout.apply(explaining)).isEqualTo(pdu);
        assertThat(explaining.fields().stream()
                        .map(field -> field.bits().toString())
                        .collect(Collectors.joining()))
                .isEqualTo(bits.toString());
        assertThat(pdu.extras().unreadableFacilities())
                .isBetween(0, pdu.extras().elements().size());
    }
}
