package tetra.ss.cli.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import tetra.ss.codec.text.Printable;

/** A client of the remote API for scripts, with the lab's token. */
public final class LabApiCommands {
    static final Map<String, Object> PROPERTIES = Map.of(
            "osgi.command.scope", "lab",
            "osgi.command.function", new String[] {"http", "event"},
            "tetra.ss.usage",
                    new String[] {
                        "lab:http METHOD PATH [JSON]; asks the remote API, and prints the status and the body. GET events opens the stream",
                        "lab:event \"TEXT\"; waits for the stream's next event that has this text"
                    });

    private static final int WAIT_SECONDS = 30;

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
    private final String url;
    private final String token;

    LabApiCommands(String url, String token) {
        this.url = url;
        this.token = token;
    }

    public String http(String method, String path, String... json) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url + path))
                .header("Authorization", "Bearer " + token)
                .method(method.toUpperCase(Locale.ROOT), HttpRequest.BodyPublishers.ofString(String.join(" ", json)))
                .build();
        if (!path.equals("events")) {
            HttpResponse<String> reply = client.send(request, HttpResponse.BodyHandlers.ofString());
            return (reply.statusCode() + " " + reply.body()).strip();
        }
        HttpResponse<Stream<String>> stream = client.send(request, HttpResponse.BodyHandlers.ofLines());
        Thread reader = new Thread(() -> collect(stream.body()), "tetra-ss lab events");
        reader.setDaemon(true);
        reader.start();
        return Integer.toString(stream.statusCode());
    }

    public String event(String text) throws InterruptedException {
        while (true) {
            String event = events.poll(WAIT_SECONDS, TimeUnit.SECONDS);
            if (event == null) {
                throw new IllegalArgumentException("no event has " + Printable.quote(text));
            }
            if (event.contains(text)) {
                return event;
            }
        }
    }

    private void collect(Stream<String> lines) {
        String name = "";
        try {
            for (Iterator<String> each = lines.iterator(); each.hasNext(); ) {
                String line = each.next();
                if (line.startsWith("event: ")) {
                    name = line.substring("event: ".length());
                } else if (line.startsWith("data: ")) {
                    events.add(name + line.substring("data:".length()));
                }
            }
        } catch (UncheckedIOException expected) {
            // The lab has stopped.
        }
    }
}
