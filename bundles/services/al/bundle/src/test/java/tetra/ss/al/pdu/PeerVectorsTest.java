package tetra.ss.al.pdu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.PeerVectors;

class PeerVectorsTest {
    @Test
    void eachIsReadUnderItsNameAndComesBackWithItsClosingBit() throws IOException {
        List<PeerVectors.Vector> vectors = PeerVectors.of(SsType.AL);
        assertThat(vectors.stream().map(PeerVectors.Vector::name).distinct()).hasSize(14);
        for (PeerVectors.Vector vector : vectors) {
            String bits = vector.bits();
            SsPdu pdu = new SsPdu(Bits.parse(bits));
            SsLayout layout = CurrentLayouts.AL
                    .find(pdu, Direction.UP)
                    .or(() -> CurrentLayouts.AL.find(pdu, Direction.DOWN))
                    .orElseThrow();
            // An INFORMATION without a listening party ends in its O-bit already.
            boolean closed = vector.name().equals("INFORMATION")
                    && CurrentLayouts.INFORMATION.decode(pdu).listener().isEmpty();
            assertThat(layout.name()).isEqualTo("AL " + vector.name());
            assertThat(layout.decode(pdu).encode().bits()).hasToString(closed ? bits : bits + "0");
        }
    }
}
