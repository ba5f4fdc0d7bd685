package tetra.ss.codec.bits;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The code points of an enum and the width of its field. Immutable; build one once and keep it in a constant. */
public final class CodeTable<E extends Enum<E> & Coded> {
    private static final int MAX_WIDTH = 12;

    private final int width;
    private final @Nullable E[] byCode;

    private CodeTable(int width, @Nullable E[] byCode) {
        this.width = width;
        this.byCode = byCode;
    }

    /** Builds the table, refusing a width over 12, a code that does not fit it, and a code used twice. */
    public static <E extends Enum<E> & Coded> CodeTable<E> of(Class<E> type, int width) {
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
        return new CodeTable<>(width, byCode);
    }

    public int width() {
        return width;
    }

    /** Returns the constant with this code, or nothing if the code is reserved or out of range. */
    public Optional<E> find(int code) {
        return code >>> width == 0 ? Optional.ofNullable(at(code)) : Optional.empty();
    }

    /** Looks up a code that is known to fit. */
    @Nullable
    E at(int code) {
        return byCode[code];
    }
}
