package tetra.ss.cf;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.id;

import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.TrafficKind;
import tetra.ss.cf.pdu.Kinds;
import tetra.ss.codec.ss.ExternalNumber;

class RulesTest {
    private static final Kinds NO_REPLY = Kinds.of(Condition.NO_REPLY, TrafficKind.SPEECH);
    private static final Rules.Target GATEWAY = new Rules.Target(id(8000), Optional.of(new ExternalNumber("+49")));

    @Test
    void aStoredRowKeepsItsLayout() {
        // 901-1 is 901 << 14 | 1 = 0xE14001. Spaces part the routes, the seconds and the authorized users.
        byte[] row = HexFormat.of()
                .parseHex("01 0104000000e14001001f40032b3439 012c 0104000000e140010003ec".replace(" ", ""));
        Rules rules = Rules.NONE.with(NO_REPLY, GATEWAY, 300).enabling(id(1004), NO_REPLY);
        assertThat(Rules.FORMAT.write(rules)).isEqualTo(row);
        assertThat(Rules.FORMAT.read("forwardings", row)).isEqualTo(rules);
    }

    @Test
    void aRowFromElsewhereMayNotForwardOneKindTwiceOrAnImpossibleOne() {
        Rules.Route route = new Rules.Route(NO_REPLY, GATEWAY);
        Rules.Route impossible = new Rules.Route(Kinds.of(Condition.BUSY, TrafficKind.SHORT_DATA), GATEWAY);
        assertThat(new Rules(List.of(route), 0, List.of()).isSound()).isTrue();
        assertThat(new Rules(List.of(route, route), 0, List.of()).isSound()).isFalse();
        assertThat(new Rules(List.of(impossible), 0, List.of()).isSound()).isFalse();
    }
}
