package tetra.ss.fuzz;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.ServiceLoader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** Searches for a PDU that a layout accepts, so that a new layout needs no seed of its own. */
final class SoundPdus {
    static final int FIRST_PROPRIETARY_TYPE = 48;
    static final List<SsLayout> LAYOUTS = ServiceLoader.load(PduLayouts.class).stream()
            .map(ServiceLoader.Provider::get)
            .flatMap(service -> service.layouts().stream())
            .toList();
    static final String USER = "01 000000000000001111101001";

    private static final List<String> STARTS = List.of("0001" + USER, USER, "", "0001", "0001" + USER + "0001");
    private static final int MAX_ADDED_BITS = 32;
    private static final int MAX_KEPT_BITS = 500;
    private static final int TRIES_FROM_ONE_START = 40;
    private static final int TRIES = 10_000;

    private SoundPdus() {}

    static Optional<SsPdu> of(SsLayout layout) {
        Random dice = new Random(392);
        String header = new BitWriter()
                .uint(layout.type().code(), SsType.WIDTH)
                .uint(layout.pduType(), layout.pduTypeWidth())
                .toBits()
                .toString();
        String kept = header;
        for (int round = 0; round < TRIES; round++) {
            if (round % TRIES_FROM_ONE_START == 0) {
                kept = header + STARTS.get(round / TRIES_FROM_ONE_START % STARTS.size());
            }
            StringBuilder digits = new StringBuilder(kept);
            dice.ints(dice.nextInt(1 + dice.nextInt(MAX_ADDED_BITS)), 0, 3)
                    .forEach(oneOfThree -> digits.append(oneOfThree / 2));
            try {
                return Optional.of(layout.decode(new SsPdu(Bits.parse(
                                digits + "0".repeat(Math.max(0, SsPdu.HEADER_BITS - digits.length())))))
                        .encode());
            } catch (DecodeException refusal) {
                // What came before the fault is sound, unless it only led there.
                int end = Math.max(header.length(), refusal.offset() - dice.nextInt(2) * dice.nextInt(Byte.SIZE));
                kept = digits.substring(0, Math.min(end, Math.min(digits.length(), MAX_KEPT_BITS)));
            }
        }
        return Optional.empty();
    }

    /** Ends the bits with a 1, so that an input can stand for any number of them. */
    static byte[] asInput(Bits bits) {
        return Bits.parse(bits + "1").toBytes();
    }

    static Bits bitsOf(byte[] input) {
        int last = input.length == 0 ? 0 : input[input.length - 1];
        return Bits.ofBytes(input, last == 0 ? 0 : input.length * Byte.SIZE - 1 - Integer.numberOfTrailingZeros(last));
    }
}
