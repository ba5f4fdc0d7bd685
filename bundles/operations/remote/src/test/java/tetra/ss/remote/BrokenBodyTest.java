package tetra.ss.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BrokenBodyTest extends ApiScenario {
    @ParameterizedTest
    @ValueSource(strings = {"Transfer-Encoding: chunked\r\n\r\n1\r\n{}\r\n0\r\n\r\n", "Content-Length: 9\r\n\r\n{}"})
    void itIsTheClientsFault(String rest) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), (int) settings.get("port"))) {
            String head = "POST /api/v1/grants HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer " + token + "\r\n";
            socket.getOutputStream().write((head + rest).getBytes(UTF_8));
            socket.shutdownOutput();

            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 400");
        }
    }
}
