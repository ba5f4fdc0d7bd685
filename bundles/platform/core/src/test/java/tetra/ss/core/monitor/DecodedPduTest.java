package tetra.ss.core.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

class DecodedPduTest {
    private static final Mni HOME = new Mni(901, 1);

    @Test
    void anIdentityIsKnownByItsElementWhateverItsFieldIsCalled() {
        assertThat(namedBy(in -> in.meaning(new Ssi(in.uint("who", 24)))))
                .containsExactly(new IdentityRange(HOME, 1001, 1001));
        assertThat(namedBy(in -> in.uint("count", 24))).isEmpty();
    }

    @Test
    void aLayoutFromBeforeTheKitIsStillReadByItsFieldNames() {
        assertThat(namedBy(in -> in.uint("user_ssi", 24))).containsExactly(new IdentityRange(HOME, 1001, 1001));
    }

    private static List<IdentityRange> namedBy(Consumer<PduReader> field) {
        SsPdu pdu = new SsPdu(SsPdu.header(SsType.LSC, 5).uint(1001, 24).end().toBits());
        SsLayout layout = SsLayout.of("LSC SAMPLE", SsType.LSC, 5, in -> {
            field.accept(in);
            in.end();
            return () -> pdu;
        });
        return DecodedPdu.of(pdu, Direction.UP, List.of(() -> List.of(layout))).named(HOME);
    }
}
