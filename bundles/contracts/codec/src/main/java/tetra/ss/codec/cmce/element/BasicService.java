package tetra.ss.codec.cmce.element;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;

/**
 * The basic service information (14.8.2). Immutable.
 *
 * @param variant for speech, the speech service (0 is the TETRA codec); for data, the slots per frame less one
 */
public record BasicService(
        CircuitMode circuitMode, Encryption encryption, CommunicationType communicationType, int variant)
        implements Coded {
    public static final int WIDTH = 8;
    public static final String FIELD = "basic_service_information";

    private static final List<BasicService> ALL =
            IntStream.range(0, 1 << WIDTH).mapToObj(BasicService::unpack).toList();

    public BasicService {
        requireNonNull(circuitMode, "circuitMode");
        requireNonNull(encryption, "encryption");
        requireNonNull(communicationType, "communicationType");
        Widths.require(variant, 2, "speech service or slots per frame");
    }

    public static BasicService of(int code) {
        return ALL.get(Widths.require(code, WIDTH, "basic service information"));
    }

    /** Returns clear speech with the TETRA codec. */
    public static BasicService speech(CommunicationType type) {
        return new BasicService(CircuitMode.SPEECH, Encryption.CLEAR, type, 0);
    }

    /** Returns clear, unprotected circuit data on one slot. */
    public static BasicService data(CommunicationType type) {
        return new BasicService(CircuitMode.TCH_7_2, Encryption.CLEAR, type, 0);
    }

    public static BasicService read(PduReader in) {
        return in.meaning(of(in.uint(FIELD, WIDTH)));
    }

    public boolean isSpeech() {
        return circuitMode == CircuitMode.SPEECH;
    }

    @Override
    public int code() {
        return (circuitMode.code() << 5) | (encryption.code() << 4) | (communicationType.code() << 2) | variant;
    }

    public void write(BitWriter out) {
        out.uint(code(), WIDTH);
    }

    @Override
    public String toString() {
        String parties = communicationType.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        return parties + ", " + bearer() + (encryption == Encryption.CLEAR ? ", clear" : ", end-to-end encrypted");
    }

    private String bearer() {
        if (!isSpeech()) {
            return circuitMode + " on " + (variant + 1) + (variant == 0 ? " slot" : " slots");
        }
        return switch (variant) {
            case 0 -> "speech";
            case 3 -> "speech (proprietary codec)";
            default -> "speech (reserved service " + variant + ")";
        };
    }

    private static BasicService unpack(int code) {
        return new BasicService(
                CircuitMode.TABLE.find(code >>> 5).orElseThrow(),
                Encryption.TABLE.find((code >>> 4) & 1).orElseThrow(),
                CommunicationType.TABLE.find((code >>> 2) & 3).orElseThrow(),
                code & 3);
    }
}
