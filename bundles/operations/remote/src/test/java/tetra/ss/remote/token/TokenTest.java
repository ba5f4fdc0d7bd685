package tetra.ss.remote.token;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.rig.Rig;

class TokenTest {
    @ParameterizedTest
    @ValueSource(ints = {1 + Long.BYTES, 1 + 2 * Long.BYTES})
    void aRowWithAnImpossibleTimeIsNoToken(int firstByteOfTime) {
        Token token = new Token("desk", Rig.id(9001), "ab".repeat(32), Instant.EPOCH, Optional.empty());
        byte[] row = token.encode();
        assertThat(Token.decode(row)).contains(token);

        row[firstByteOfTime] = Byte.MAX_VALUE;

        assertThat(Token.decode(row)).isEmpty();
    }
}
