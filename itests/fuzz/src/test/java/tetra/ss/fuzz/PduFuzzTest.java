package tetra.ss.fuzz;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static tetra.ss.fuzz.SoundPdus.LAYOUTS;
import static tetra.ss.fuzz.SoundPdus.USER;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.ExplainingReader;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.CmcePdu;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** Reads each input as a CMCE PDU of both directions, and as an SS PDU of every layout that has its header. */
class PduFuzzTest extends ParserFuzz {
    private static final String NAME = "0000001 00010000 11010110 00110001";

    @Override
    protected List<byte[]> seeds() {
        assertFalse(LAYOUTS.isEmpty(), "no service was found");
        Stream<String> written = Stream.of(
                "00111 0000 0 0 00000000 0 0000 00" + USER + "1 1 0011 00000001110 00 010101 01010 0 0",
                "10000 00 0010 00000001100 000011 00000 0 00000001100 010101 01010 0 0",
                "10000 0010 00000001101 011110 1111 11 0 00000001110 011110 1111 101 0 0",
                "01001 00000000000111 1 1 0011 00000001100 010101 01010 0 1 1001 00000000001 1 0",
                "11111 00111 1 00000000000111 00000010 00000100 0110 0",
                "000011 00101 0001" + USER + "0111 0111 0",
                "000011 00111 0001" + USER + NAME + "0",
                "000011 01001 1111" + USER + USER + "0",
                "000011 01011 0001 0011010 00010000 0000000001000001 0",
                "010101 01010 1 1" + USER + "0",
                "000001 0101" + USER + "1 1" + USER + "0",
                "010100 00101 0001" + USER + "11 1 0 1 00000000 0");
        Stream<String> cmceHeaders = IntStream.range(0, 32)
                .mapToObj(type -> new BitWriter().uint(type, 5).toBits() + "0".repeat(40));
        List<String> ssPdus = LAYOUTS.stream()
                .flatMap(layout -> SoundPdus.of(layout).stream())
                .map(pdu -> pdu.bits().toString())
                .toList();
        assertTrue(
                ssPdus.size() > LAYOUTS.size() * 0.95,
                ssPdus.size() + " of " + LAYOUTS.size() + " layouts have a seed");
        return Stream.of(written, cmceHeaders, ssPdus.stream())
                .flatMap(each -> each)
                .map(Bits::parse)
                .map(SoundPdus::asInput)
                .toList();
    }

    @Override
    protected boolean check(byte[] input) {
        Bits bits = SoundPdus.bitsOf(input);
        UFacility.salvage(bits)
                .forEach(pdu -> assertTrue(bits.toString().contains(pdu.bits().toString())));
        boolean accepted = checkCmce(bits, UplinkPdu::read) | checkCmce(bits, DownlinkPdu::read);
        if (bits.length() >= SsPdu.HEADER_BITS && bits.length() <= SsPdu.MAX_BITS) {
            SsPdu pdu = new SsPdu(bits);
            for (SsLayout layout : LAYOUTS) {
                if (layout.matches(pdu, Direction.UP) || layout.matches(pdu, Direction.DOWN)) {
                    accepted |= checkSs(pdu, layout);
                }
            }
        }
        return accepted;
    }

    private static boolean checkCmce(Bits bits, Function<PduReader, CmcePdu> layout) {
        Optional<CmcePdu> found = read(bits, layout);
        found.ifPresent(pdu -> {
            assertEquals(found, read(pdu.encode(), layout));
            List<?> carried = pdu instanceof UplinkPdu up ? up.facilities() : ((DownlinkPdu) pdu).facilities();
            assertTrue(carried.size() + pdu.extras().unreadableFacilities()
                    <= pdu.extras().elements().size());
        });
        return found.isPresent();
    }

    private static boolean checkSs(SsPdu pdu, SsLayout layout) {
        Optional<SsMessage> found = read(pdu.bits(), layout::read);
        // One that is full without its final O-bit has no room for it.
        if (found.isPresent() && pdu.bits().length() < SsPdu.MAX_BITS) {
            SsPdu written = found.get().encode();
            assertEquals(written.bits(), layout.decode(written).encode().bits(), layout.name());
        }
        return found.isPresent();
    }

    /** The call path's reader and that of traces must agree, and a trace must account for every bit. */
    private static <T> Optional<T> read(Bits bits, Function<PduReader, T> layout) {
        ExplainingReader explaining = new ExplainingReader("PDU", bits);
        T value;
        try {
            value = layout.apply(new BitReader("PDU", bits));
        } catch (DecodeException refusal) {
            assertFitToShow(refusal);
            assertTrue(refusal.offset() >= 0 && refusal.offset() <= bits.length(), refusal::getMessage);
            assertEquals(
                    refusal.getMessage(),
                    assertThrows(DecodeException.class, () -> layout.apply(explaining))
                            .getMessage());
            return Optional.empty();
        }
        layout.apply(explaining);
        assertEquals(
                bits.toString(),
                explaining.fields().stream()
                        .map(field -> field.bits().toString())
                        .collect(joining()));
        return Optional.of(value);
    }
}
