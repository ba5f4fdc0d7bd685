package tetra.ss.sip;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Promise;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.codec.identity.Mni;

/** The running link for one set of settings: its thread, its port and its sockets. */
final class Transport {
    private static final int MAX_CONNECTIONS = 1_024;
    private static final int MAX_CONNECTIONS_PER_ADDRESS = 32;
    private static final int MAX_UNSENT_BYTES = 2 << 20;
    private static final int BYE_MILLIS = 250;
    private static final ByteBufAllocator HEAP = new UnpooledByteBufAllocator(false, true);

    private final Settings settings;
    private final Optional<Tls> tls;
    private final EventLoopGroup group;
    private final LinkContext link;
    private final UserAgent agent;
    private final Map<Channel, InetAddress> accepted = new HashMap<>();

    /** Starts to listen, or throws {@link IllegalArgumentException}. */
    Transport(Settings settings, Optional<Tls> tls, Mni network, IsiInbox inbox, Clock clock) {
        this.settings = settings;
        this.tls = tls;
        group = new MultiThreadIoEventLoopGroup(
                1, new DefaultThreadFactory("tetra-ss sip", true), NioIoHandler.newFactory());
        link = new LinkContext(settings, network, inbox, group.next(), clock, this::dial);
        agent = new UserAgent(link);
        ChannelFuture bound = new ServerBootstrap()
                .group(group)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .option(ChannelOption.ALLOCATOR, HEAP)
                .childHandler(initializer(this::accept))
                .bind(settings.listen().address())
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            close();
            throw new IllegalArgumentException(
                    "cannot listen on " + settings.listen() + ": " + Causes.of(bound.cause()), bound.cause());
        }
        // So that operators learn of a dead peer, and of its return, before anything has to go there.
        link.loop()
                .scheduleWithFixedDelay(
                        () -> agent.peers().forEach(Peer::open),
                        settings.keepAliveMillis(),
                        settings.keepAliveMillis(),
                        TimeUnit.MILLISECONDS);
    }

    Settings settings() {
        return settings;
    }

    Optional<Tls> tls() {
        return tls;
    }

    List<PeerInfo> peers() {
        return agent.peers().stream().map(Peer::info).toList();
    }

    Optional<Peer> peer(Mni network) {
        return agent.peer(network);
    }

    /** May be called from any thread. */
    CompletionStage<Void> send(Peer peer, byte[] apdu) {
        CompletableFuture<Void> taken = new CompletableFuture<>();
        try {
            link.loop().execute(() -> peer.send(apdu, taken));
        } catch (RejectedExecutionException stopped) {
            taken.completeExceptionally(new IOException("the link has stopped"));
        }
        return taken;
    }

    /** Says BYE, gives what is under way a moment to be answered, and frees the port and the thread. */
    void close() {
        Promise<Void> answered = link.loop().newPromise();
        link.loop()
                .execute(() -> CompletableFuture.allOf(
                                agent.peers().stream().map(Peer::close).toArray(CompletableFuture<?>[]::new))
                        .thenRun(() -> answered.setSuccess(null)));
        answered.awaitUninterruptibly(BYE_MILLIS);
        group.shutdownGracefully(0, settings.timeoutMillis(), TimeUnit.MILLISECONDS)
                .awaitUninterruptibly();
    }

    private void dial(
            PeerSettings peer, InetSocketAddress address, Consumer<Connection> opened, Consumer<String> failed) {
        ConnectionHandler.Dial dial = new ConnectionHandler.Dial(opened, failed);
        Bootstrap bootstrap = new Bootstrap()
                .group(link.loop())
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, settings.timeoutMillis())
                .handler(initializer(channel ->
                        equip(channel, tls.map(context -> context.client(channel, peer.network())), dial)));
        settings.listen().sourceFor(address.getAddress()).ifPresent(source -> bootstrap.localAddress(source, 0));
        bootstrap.connect(address).addListener(result -> {
            if (!result.isSuccess()) {
                failed.accept(Causes.of(result.cause()));
            }
        });
    }

    private void accept(Channel channel) {
        InetAddress from = ((InetSocketAddress) channel.remoteAddress()).getAddress();
        if (accepted.size() >= MAX_CONNECTIONS
                || Collections.frequency(accepted.values(), from) >= MAX_CONNECTIONS_PER_ADDRESS) {
            agent.log().add(from.getHostAddress(), "a connection is refused: there are too many");
            channel.close();
            return;
        }
        accepted.put(channel, from);
        channel.closeFuture().addListener(closed -> accepted.remove(channel));
        equip(channel, tls.map(context -> context.server(channel)), null);
    }

    private void equip(Channel channel, Optional<SslHandler> secured, ConnectionHandler.@Nullable Dial dial) {
        channel.config()
                .setAllocator(HEAP)
                .setWriteBufferWaterMark(new WriteBufferWaterMark(MAX_UNSENT_BYTES, MAX_UNSENT_BYTES));
        secured.ifPresent(handler -> {
            handler.setHandshakeTimeoutMillis(settings.timeoutMillis());
            channel.pipeline().addLast(handler);
        });
        channel.pipeline().addLast(new Framer(settings.maxMessageBytes()), new ConnectionHandler(link, agent, dial));
    }

    private static ChannelInitializer<Channel> initializer(Consumer<Channel> action) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                action.accept(channel);
            }
        };
    }
}
