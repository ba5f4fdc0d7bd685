package tetra.ss.codec.cmce.element;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;

/** A change of the service of a call in progress (14.8.26). Immutable. */
public record Modify(Duplex duplex, BasicService basicService) {
    public static final String FIELD = "modify";

    private static final int WIDTH = 1 + BasicService.WIDTH;

    public Modify {
        requireNonNull(duplex, "duplex");
        requireNonNull(basicService, "basicService");
    }

    public static Modify read(PduReader in) {
        int code = in.uint(FIELD, WIDTH);
        Duplex duplex = Duplex.TABLE.find(code >>> BasicService.WIDTH).orElseThrow();
        return in.meaning(new Modify(duplex, BasicService.of(code & 0xFF)));
    }

    public void write(BitWriter out) {
        basicService.write(out.code(duplex, Duplex.TABLE));
    }

    @Override
    public String toString() {
        return duplex.name().toLowerCase(Locale.ROOT) + ", " + basicService;
    }
}
