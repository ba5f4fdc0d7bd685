package tetra.ss.as.pdu;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tetra.ss.as.api.Definition;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.ss.SsType;

/**
 * The provisional profile of a migrating user: the SS type, a count of 8 bits, then each number in 8 bits with its
 * definition. The acknowledgement has the same layout, and holds the definitions that were taken.
 */
public record ProfileElement(Map<Integer, Definition> definitions) {
    /** Throws {@link DecodeException} for a damaged one. */
    public static ProfileElement decode(Bits bits) {
        return new BitReader("AS profile", bits).read(in -> {
            in.reserved(SsType.WIDTH);
            Map<Integer, Definition> definitions = new TreeMap<>();
            for (int left = in.uint("count", Byte.SIZE); left > 0; left--) {
                int number = in.uint("number", Byte.SIZE);
                DefinitionElement.read(in).definition().ifPresent(definition -> definitions.put(number, definition));
            }
            return new ProfileElement(definitions);
        });
    }

    /** A definition that is too long for the air goes as one that is not shown, and so is not taken. */
    public Bits encode() {
        BitWriter out = new BitWriter().uint(SsType.AS.code(), SsType.WIDTH).uint(definitions.size(), Byte.SIZE);
        definitions.forEach((number, definition) ->
                DefinitionElement.showing(Optional.of(definition)).write(out.uint(number, Byte.SIZE)));
        return out.toBits();
    }
}
