package tetra.ss.codec.ss;

import java.util.List;
import java.util.stream.IntStream;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;

/** A supplementary service (EN 300 392-9, table 5). Reserved and proprietary codes are values too. Immutable. */
public record SsType(int code) implements Coded {
    public static final int WIDTH = 6;
    public static final String FIELD = "ss_type";

    private static final List<SsType> ALL =
            IntStream.range(0, 1 << WIDTH).mapToObj(SsType::new).toList();

    public static final SsType CI = of(1);
    public static final SsType CR = of(2);
    public static final SsType TPI = of(3);
    public static final SsType CF = of(4);
    public static final SsType LSC = of(5);
    public static final SsType CAD = of(6);
    public static final SsType SNA = of(7);
    public static final SsType AS = of(8);
    public static final SsType AP = of(9);
    public static final SsType PC = of(10);
    public static final SsType CW = of(11);
    public static final SsType HOLD = of(12);
    public static final SsType CCBS = of(13);
    public static final SsType LE = of(14);
    public static final SsType PPC = of(16);
    public static final SsType IC = of(17);
    public static final SsType BOC = of(18);
    public static final SsType BIC = of(19);
    public static final SsType DL = of(20);
    public static final SsType AL = of(21);
    public static final SsType DGNA = of(22);
    public static final SsType CCNR = of(23);
    public static final SsType CRT = of(24);
    public static final SsType DOTAM = of(25);

    public SsType {
        Widths.require(code, WIDTH, "SS type");
    }

    public static SsType of(int code) {
        return ALL.get(Widths.require(code, WIDTH, "SS type"));
    }

    public static SsType read(PduReader in) {
        return in.meaning(of(in.uint(FIELD, WIDTH)));
    }

    /** Tells whether a manufacturer identifier follows in place of the PDU type (8.4.6). */
    public boolean isProprietary() {
        return code >= 48;
    }

    public void write(BitWriter out) {
        out.uint(code, WIDTH);
    }

    @Override
    public String toString() {
        return switch (code) {
            case 1 -> "CI";
            case 2 -> "CR";
            case 3 -> "TPI";
            case 4 -> "CF";
            case 5 -> "LSC";
            case 6 -> "CAD";
            case 7 -> "SNA";
            case 8 -> "AS";
            case 9 -> "AP";
            case 10 -> "PC";
            case 11 -> "CW";
            case 12 -> "HOLD";
            case 13 -> "CCBS";
            case 14 -> "LE";
            case 16 -> "PPC";
            case 17 -> "IC";
            case 18 -> "BOC";
            case 19 -> "BIC";
            case 20 -> "DL";
            case 21 -> "AL";
            case 22 -> "DGNA";
            case 23 -> "CCNR";
            case 24 -> "CRT";
            case 25 -> "DOTAM";
            default -> (isProprietary() ? "proprietary SS " : "reserved SS ") + code;
        };
    }
}
