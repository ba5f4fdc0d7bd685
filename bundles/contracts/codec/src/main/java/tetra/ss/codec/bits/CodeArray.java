package tetra.ss.codec.bits;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A record, because the JIT takes a record's fields for constants, and so knows each field's width and place in a PDU. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record CodeArray<E extends Enum<E> & Coded>(
        int width, @Nullable E[] byCode) implements CodeTable<E> {
    private static final int MAX_WIDTH = 12;

    static <E extends Enum<E> & Coded> CodeArray<E> of(Class<E> type, int width) {
        if (width < 1 || width > MAX_WIDTH) {
            throw new IllegalArgumentException("width must be 1 to " + MAX_WIDTH + ", not " + width);
        }
        @Nullable E[] byCode = Arrays.copyOf(type.getEnumConstants(), 1 << width);
        Arrays.fill(byCode, null);
        for (E value : type.getEnumConstants()) {
            int code = Widths.require(value.code(), width, "code of " + value.name());
            if (byCode[code] != null) {
                throw new IllegalArgumentException(type.getSimpleName() + " uses code " + code + " twice");
            }
            byCode[code] = value;
        }
        return new CodeArray<>(width, byCode);
    }

    @Override
    public Optional<E> find(int code) {
        return code >>> width == 0 ? Optional.ofNullable(byCode[code]) : Optional.empty();
    }
}
