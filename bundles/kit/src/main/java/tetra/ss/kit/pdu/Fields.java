package tetra.ss.kit.pdu;

import java.util.Optional;
import java.util.function.Function;

/** What a {@link Layout} lists its fields to. The O-, P- and M-bits of TS 100 392-2 annex E are added here. */
public sealed interface Fields<R> permits FieldReader, FieldWriter {
    /** A type 1 or conditional element. */
    <T> T type1(Element<T> element, Function<R, T> value);

    /** An optional element. These come after all others. */
    <T> Optional<T> type2(Element<T> element, Function<R, Optional<T>> value);
}
