package tetra.ss.codec.bits;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The code points of an enum and the width of its field. Immutable; build one once and keep it in a constant. */
public final class CodeTable<E extends Enum<E> & Coded> {
    private static final int MAX_WIDTH = 12;

    private final int width;
    private final List<Optional<E>> byCode;

    private CodeTable(int width, List<Optional<E>> byCode) {
        this.width = width;
        this.byCode = byCode;
    }

    /** Builds the table, refusing a width over 12, a code that does not fit it, and a code used twice. */
    public static <E extends Enum<E> & Coded> CodeTable<E> of(Class<E> type, int width) {
        if (width < 1 || width > MAX_WIDTH) {
            throw new IllegalArgumentException("width must be 1 to " + MAX_WIDTH + ", not " + width);
        }
        List<Optional<E>> byCode = new ArrayList<>(Collections.nCopies(1 << width, Optional.empty()));
        for (E value : type.getEnumConstants()) {
            int code = Widths.require(value.code(), width, "code of " + value.name());
            if (byCode.set(code, Optional.of(value)).isPresent()) {
                throw new IllegalArgumentException(type.getSimpleName() + " uses code " + code + " twice");
            }
        }
        return new CodeTable<>(width, byCode);
    }

    public int width() {
        return width;
    }

    /** Returns the constant with this code, or nothing if the code is reserved or out of range. */
    public Optional<E> find(int code) {
        return code >>> width == 0 ? byCode.get(code) : Optional.empty();
    }
}
