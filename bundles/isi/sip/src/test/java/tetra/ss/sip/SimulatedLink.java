package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.sip.Node.ONE;
import static tetra.ss.sip.Node.TWO;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import tetra.ss.api.operations.PeerInfo;

/** Network 901-1's link with no socket and no thread, on a clock that the test moves. Its peer is 901-2. */
final class SimulatedLink {
    static final int PEER_PORT = 5072;
    static final int SOURCE_PORT = 40_000;
    static final int TIMEOUT_MILLIS = 3_000;

    /** Gives the settings and the inbox. */
    final Node node;

    /** The times of all attempts to dial. */
    final List<Long> dialledAt = new ArrayList<>();

    final List<Pipe> dialled = new ArrayList<>();
    boolean refusesConnections;

    private final EmbeddedChannel thread = new EmbeddedChannel();
    private final List<Pipe> pipes = new ArrayList<>();
    private final LinkContext link;
    private final UserAgent agent;
    private long now;

    SimulatedLink() {
        this(node -> {});
    }

    SimulatedLink(Consumer<Node> settings) {
        node = new Node(ONE)
                .with("listen", "tcp://127.0.0.1:5071")
                .with("timeoutMillis", TIMEOUT_MILLIS)
                .with("keepAliveMillis", 600_000)
                .with("peers", new String[] {"901-2 tcp://127.0.0.1:" + PEER_PORT + " 2"});
        settings.accept(node);
        thread.freezeTime();
        link = new LinkContext(
                Settings.of(node.config()), ONE, node, thread.eventLoop(), Clock.systemUTC(), this::dial);
        agent = new UserAgent(link);
    }

    /** Returns a connection that the peer has made. */
    Pipe connect() {
        return connectFrom("127.0.0.1");
    }

    Pipe connectFrom(String address) {
        return new Pipe(new InetSocketAddress(address, SOURCE_PORT), null);
    }

    /** Returns the connection that the link made last. */
    Pipe lastDialled() {
        return dialled.get(dialled.size() - 1);
    }

    /** Gives the link an APDU, whose octets are these characters. */
    CompletableFuture<Void> send(String apdu) {
        CompletableFuture<Void> taken = new CompletableFuture<>();
        agent.peer(TWO).orElseThrow().send(apdu.getBytes(ISO_8859_1), taken);
        settle();
        return taken;
    }

    /** Lets the link open a dialog, which a 200 with these headers confirms, and send one APDU in it. */
    Pipe openedByLink(String headers) {
        send("first");
        Pipe pipe = lastDialled();
        pipe.answer("INVITE", 200, headers);
        pipe.expect("ACK");
        pipe.answer("INFO", 200, "");
        return pipe;
    }

    PeerInfo peer() {
        return agent.peer(TWO).orElseThrow().info();
    }

    /** Moves the clock, and stops at each timer on the way. */
    void advance(long millis) {
        for (long end = now + millis; now < end; ) {
            long next = thread.runScheduledPendingTasks();
            long step = next < 0
                    ? end - now
                    : Math.min(end - now, Math.max(1, TimeUnit.NANOSECONDS.toMillis(next) - link.millis()));
            now += step;
            thread.advanceTimeBy(step, TimeUnit.MILLISECONDS);
            settle();
        }
    }

    void settle() {
        do {
            thread.runPendingTasks();
            List.copyOf(pipes).forEach(pipe -> pipe.channel.runPendingTasks());
        } while (thread.hasPendingTasks() || pipes.stream().anyMatch(pipe -> pipe.channel.hasPendingTasks()));
    }

    private void dial(
            PeerSettings peer, InetSocketAddress address, Consumer<Connection> opened, Consumer<String> failed) {
        dialledAt.add(now);
        thread.eventLoop().execute(() -> {
            if (refusesConnections) {
                failed.accept("Connection refused");
            } else {
                dialled.add(new Pipe(address, new ConnectionHandler.Dial(opened, failed)));
            }
        });
    }

    /** The peer's end of one connection. */
    final class Pipe {
        final InetSocketAddress address;
        PeerText text = new PeerText();

        private final EmbeddedChannel channel;
        private final StringBuilder unread = new StringBuilder();

        private Pipe(InetSocketAddress remote, ConnectionHandler.Dial dial) {
            address = remote;
            channel =
                    new EmbeddedChannel(
                            new CloseLater(),
                            new Framer(link.settings().maxMessageBytes()),
                            new ConnectionHandler(link, agent, dial)) {
                        @Override
                        protected SocketAddress localAddress0() {
                            return new InetSocketAddress("127.0.0.1", 1);
                        }

                        @Override
                        protected SocketAddress remoteAddress0() {
                            return remote;
                        }
                    };
            pipes.add(this);
        }

        /** Goes on with the dialog of another connection. */
        Pipe continuing(Pipe other) {
            text = other.text;
            return this;
        }

        void write(String octets) {
            channel.writeInbound(Unpooled.copiedBuffer(octets, ISO_8859_1));
            settle();
        }

        /** Returns the first message that comes back. */
        String ask(String method, String headers, String body) {
            write(text.request(method, headers, body));
            return read();
        }

        int status(String method, String headers, String body) {
            return PeerText.status(ask(method, headers, body));
        }

        /** Sends an INVITE, first or later, and the ACK; returns the 200. */
        String invite(String headers, String body) {
            String ok = ask("INVITE", headers, body);
            assertThat(ok).startsWith("SIP/2.0 200 ");
            text.toHeader = PeerText.header(ok, "To");
            write(text.request("ACK", "", ""));
            return ok;
        }

        Pipe open() {
            invite("", "");
            return this;
        }

        String expect(String method) {
            String request = read();
            assertThat(request).startsWith(method + " ");
            return request;
        }

        /** Returns the request that it has answered. */
        String answer(String method, int status, String headers) {
            String request = expect(method);
            write(text.response(request, status, headers, ""));
            return request;
        }

        /** Returns the next message or line end, or nothing if the link has sent no more. */
        String read() {
            for (ByteBuf octets = channel.readOutbound(); octets != null; octets = channel.readOutbound()) {
                unread.append(octets.toString(ISO_8859_1));
            }
            int length = unread.isEmpty()
                    ? 0
                    : unread.indexOf("\r\n") == 0
                            ? 2
                            : unread.indexOf("\r\n\r\n")
                                    + 4
                                    + Integer.parseInt(PeerText.header(unread.toString(), "Content-Length"));
            String message = unread.substring(0, length);
            unread.delete(0, length);
            return message;
        }

        Deque<String> readAll() {
            Deque<String> all = new ArrayDeque<>();
            for (String message = read(); !message.isEmpty(); message = read()) {
                all.add(message);
            }
            return all;
        }

        boolean isOpen() {
            return channel.isOpen();
        }

        void close() {
            channel.close();
            settle();
        }
    }

    /** As a socket does, so that nobody learns of the closing in the middle of the call. */
    private final class CloseLater extends ChannelOutboundHandlerAdapter {
        @Override
        public void close(ChannelHandlerContext context, ChannelPromise promise) {
            thread.eventLoop().execute(() -> context.close(promise));
        }
    }
}
