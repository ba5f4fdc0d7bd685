package tetra.ss.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScrapeServerTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @ParameterizedTest
    @CsvSource({
        "GET /metrics HTTP/1.1, 200 OK, tetra_ss_core_up 0",
        "GET /metrics?x=1 HTTP/1.0, 200 OK, # TYPE tetra_ss_core_up gauge",
        "GET / HTTP/1.1, 404, GET /metrics",
        "POST /metrics HTTP/1.1, 405, Allow: GET",
        "hello, 400, GET /metrics"
    })
    void eachRequestIsAnsweredWhileAnotherClientSaysNothing(String line, String status, String text)
            throws IOException {
        try (ScrapeServer server = new ScrapeServer(new InetSocketAddress(LOOPBACK, 0), MetricFamilies::withoutCore);
                Socket silent = new Socket(LOOPBACK, server.port())) {
            assertThat(ask(server, line + "\r\nHost: x\r\n\r\n"))
                    .startsWith("HTTP/1.1 " + status)
                    .contains(text);
            assertThat(silent.getInputStream().available()).isZero();
        }
    }

    @Test
    void anEndlessHeadAndAFailingCollectorAreRefusedAndClosingFreesThePort() throws IOException {
        int port;
        try (ScrapeServer server = new ScrapeServer(new InetSocketAddress(LOOPBACK, 0), () -> {
            throw new IllegalStateException();
        })) {
            port = server.port();
            assertThat(ask(server, "x".repeat(16_384))).startsWith("HTTP/1.1 400");
            assertThat(ask(server, "GET /metrics HTTP/1.1\n\n")).startsWith("HTTP/1.1 500");
        }
        try (ScrapeServer next = new ScrapeServer(new InetSocketAddress(LOOPBACK, port), MetricFamilies::withoutCore)) {
            assertThat(ask(next, "GET /metrics HTTP/1.1\n\n")).startsWith("HTTP/1.1 200");
        }
    }

    @Test
    void aLongRequestLineIsReadOnlyOnce() {
        String text = "GET /" + "a".repeat(16_000) + " HTTP/9";
        AtomicLong looks = new AtomicLong();
        CharSequence counted = (CharSequence) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {CharSequence.class}, (proxy, method, arguments) -> {
                    assertThat(looks.incrementAndGet()).isLessThan(2L * text.length());
                    return method.invoke(text, arguments);
                });

        assertThat(ScrapeServer.REQUEST.matcher(counted).matches()).isFalse();
    }

    private static String ask(ScrapeServer server, String request) throws IOException {
        try (Socket client = new Socket(LOOPBACK, server.port())) {
            client.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            return new String(client.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
