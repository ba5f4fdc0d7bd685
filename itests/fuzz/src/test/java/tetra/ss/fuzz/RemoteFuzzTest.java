package tetra.ss.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.code_intelligence.jazzer.api.BugDetectors;
import com.code_intelligence.jazzer.api.SilentCloseable;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Status;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.lab.network.SparePorts;
import tetra.ss.remote.RemoteApi;
import tetra.ss.remote.RemoteConfig;
import tetra.ss.remote.json.Json;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

/** Sends each input to the remote API on loopback, as a request with a valid token. No answer may be status 500. */
class RemoteFuzzTest extends SwitchFuzz {
    private static final String TOKENS = "remote.tokens";
    private static final int PATIENCE_MILLIS = 60_000;

    private final int port = SparePorts.next();
    private final RemoteConfig settings =
            Configs.of(RemoteConfig.class, Map.of("port", port, "requestsPerSecond", 100_000, "holdMillis", 1));
    private final RemoteApi api = new RemoteApi(settings, System::nanoTime);
    private String token;

    @Override
    protected List<Parser> parsers() throws IOException {
        Map.<Class<?>, Object>of(
                        Store.class, rig.store(),
                        Directory.class, rig.lab().network(),
                        SwitchClock.class, rig.clock(),
                        Status.class, rig.core(),
                        Grants.class, rig.core().grants(),
                        AuditTrail.class, rig.core().trail(),
                        AuditLog.class, rig.core().auditLog(),
                        Monitor.class, rig.core().monitor(),
                        Provisioning.class, running.provisioner)
                .forEach(api::add);
        running.services.forEach(service -> api.add(SupplementaryService.class, service));
        api.commands().commands().forEach(command -> running.commands.put("ss:" + command.name(), command));
        api.configure(settings);
        token = running.run("ss:issue-token desk 9001");
        Table tokens = rig.store().table(TOKENS);
        byte[] row = tokens.get(tokens.keys().findAny().orElseThrow()).orElseThrow();

        List<Parser> parsers = new ArrayList<>();
        OpenApiExamples.byFirstSegment(description())
                .forEach((name, requests) ->
                        parsers.add(new Parser(name, utf8(requests.toArray(String[]::new)), this::request)));
        parsers.add(new Parser(
                "headers",
                utf8(
                        "GET /api/v1/me HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer TOKEN\r\n\r\n",
                        "POST /api/v1/grants HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer TOKEN\r\nIdempotency-Key: k\r\n"
                                + "Content-Type: application/json\r\nTransfer-Encoding: chunked\r\n\r\n2\r\n{}\r\n0\r\n\r\n"),
                input -> send(new String(input, ISO_8859_1).replace("TOKEN", token))));
        parsers.add(new Parser("a stored token", List.of(row), input -> {
            Rig.await(rig.store().commit(List.of(tokens.put(1, input))));
            try {
                return assertDoesNotThrow(() -> running.run("ss:tokens"))
                                .lines()
                                .count()
                        > 1;
            } finally {
                Rig.await(rig.store().commit(List.of(tokens.remove(1))));
            }
        }));
        return parsers;
    }

    @AfterAll
    void stopServer() {
        api.close();
    }

    /** The input is a method and a path on its first line, and then the body. */
    private boolean request(byte[] input) throws IOException {
        String[] parts = new String(input, ISO_8859_1).split("\n", 2);
        String body = parts.length > 1 ? parts[1] : "";
        List<Grant> held = rig.core().grants().list();
        boolean understood = send(head(parts[0], body) + body);
        running.giveBack(held);
        running.endCalls();
        return understood;
    }

    private String head(String line, String body) {
        return "%s HTTP/1.0\r\nAuthorization: Bearer %s\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n"
                .formatted(
                        line.replaceFirst(" ", " /api/v1/"),
                        token,
                        body.startsWith("ssi") ? "text/csv" : "application/json",
                        body.length());
    }

    /** Reads no more than the status, since a stream of events never ends. */
    private boolean send(String request) throws IOException {
        try (SilentCloseable allowed = allowOwnPort();
                Socket socket = open(request)) {
            String status = new String(socket.getInputStream().readNBytes("HTTP/1.1 200".length()), ISO_8859_1);
            assertFalse(status.endsWith("500"), request);
            return !status.isEmpty() && !status.endsWith("400");
        } catch (SocketException closedBeforeAllWasRead) {
            return false;
        }
    }

    private JsonNode description() throws IOException {
        try (Socket socket = open(head("GET openapi.json", ""))) {
            String reply = new String(socket.getInputStream().readAllBytes(), UTF_8);
            return Json.parse(reply.split("\r\n\r\n", 2)[1].getBytes(UTF_8));
        }
    }

    /** Jazzer reports any other connection as a finding. Its agent comes later than the seeds, and only to fuzz. */
    private SilentCloseable allowOwnPort() {
        return "1".equals(System.getenv(FUZZING))
                ? BugDetectors.allowNetworkConnections((host, to) -> to == port)
                : () -> {};
    }

    private Socket open(String request) throws IOException {
        Socket socket = new Socket(Proxy.NO_PROXY);
        socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        // Otherwise closed connections would use up the ports.
        socket.setSoLinger(true, 0);
        socket.setSoTimeout(PATIENCE_MILLIS);
        socket.getOutputStream().write(request.getBytes(ISO_8859_1));
        socket.shutdownOutput();
        return socket;
    }
}
