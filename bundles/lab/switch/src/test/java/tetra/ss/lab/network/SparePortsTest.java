package tetra.ss.lab.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparePortsTest {
    private static final int LOWEST_EPHEMERAL_PORT = 32_768;

    @Test
    void portsNeitherRepeatNorLieWhereTheSystemChoosesItsOwn() {
        assertThat(IntStream.generate(SparePorts::next).limit(2_000).boxed().toList())
                .doesNotHaveDuplicates()
                .allMatch(port -> port < LOWEST_EPHEMERAL_PORT);
    }

    @Test
    void aPortInUseIsPassedOver() throws IOException {
        try (ServerSocket taken = new ServerSocket(SparePorts.next(), 1, InetAddress.getLoopbackAddress())) {
            assertThat(IntStream.generate(SparePorts::next).limit(13_000).toArray())
                    .doesNotContain(taken.getLocalPort())
                    .hasSize(13_000);
        }
    }
}
