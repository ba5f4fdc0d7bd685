package tetra.ss.al.pdu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;

/** The other maker's encoders' output, from the file beside the one that the property {@code tetra.vectors} names. */
class PeerVectorsTest {
    private static final Pattern VECTOR =
            Pattern.compile("\"ss_type\": 21,[^\n]*?\"pdu\": \"([^\"]+)\", \"bits\": \"([01]+)\"");

    @Test
    void eachIsReadUnderItsNameAndComesBackWithItsClosingBit() throws IOException {
        Path file = Path.of(System.getProperty("tetra.vectors", "")).resolveSibling("xpro-vectors.json");
        assumeTrue(Files.isRegularFile(file), "no test vectors at " + file);
        List<MatchResult> vectors =
                VECTOR.matcher(Files.readString(file)).results().toList();
        assertThat(vectors.stream().map(vector -> vector.group(1)).distinct()).hasSize(14);
        for (MatchResult vector : vectors) {
            String bits = vector.group(2);
            SsPdu pdu = new SsPdu(Bits.parse(bits));
            SsLayout layout = CurrentLayouts.AL
                    .find(pdu, Direction.UP)
                    .or(() -> CurrentLayouts.AL.find(pdu, Direction.DOWN))
                    .orElseThrow();
            // An INFORMATION without a listening party ends in its O-bit already.
            boolean closed = vector.group(1).equals("INFORMATION")
                    && CurrentLayouts.INFORMATION.decode(pdu).listener().isEmpty();
            assertThat(layout.name()).isEqualTo("AL " + vector.group(1));
            assertThat(layout.decode(pdu).encode().bits()).hasToString(closed ? bits : bits + "0");
        }
    }
}
