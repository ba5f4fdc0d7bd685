package tetra.ss.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** Another maker's encoders' output, from {@code xpro-vectors.json} beside the file that {@code tetra.vectors} names. */
public final class PeerVectors {
    /** One PDU under the peer's name for it. Most lack their closing bit. */
    public record Vector(String name, String bits) {}

    private PeerVectors() {}

    /** Returns the vectors of one service. Where the file is absent, it skips the test. */
    public static List<Vector> of(SsType type) throws IOException {
        Path file = Path.of(System.getProperty("tetra.vectors", "")).resolveSibling("xpro-vectors.json");
        assumeTrue(Files.isRegularFile(file), "no test vectors at " + file);
        return Pattern.compile("\"ss_type\": " + type.code() + ",[^\n]*?\"pdu\": \"([^\"]+)\", \"bits\": \"([01]+)\"")
                .matcher(Files.readString(file))
                .results()
                .map(found -> new Vector(found.group(1), found.group(2)))
                .toList();
    }

    /** Checks that a vector is read under its name, and is written back with nothing added but a closing bit. */
    public static void assertComesBack(Vector vector, PduLayouts layouts) {
        SsPdu pdu = new SsPdu(Bits.parse(vector.bits()));
        SsLayout layout = layouts.find(pdu, Direction.UP)
                .or(() -> layouts.find(pdu, Direction.DOWN))
                .orElseThrow(() -> new AssertionError("no layout for " + vector));
        assertThat(layout.name()).isEqualTo(pdu.type() + " " + vector.name());
        assertThat(layout.decode(pdu).encode().bits().toString()).isIn(vector.bits(), vector.bits() + "0");
    }
}
