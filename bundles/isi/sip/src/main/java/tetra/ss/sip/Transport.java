package tetra.ss.sip;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.codec.identity.Mni;

/** The running link for one set of settings: a thread, a port and the peers. */
final class Transport {
    private static final Logger LOG = LoggerFactory.getLogger(Transport.class);
    private static final int MOST_CONNECTIONS = 1_024;
    private static final int MOST_CONNECTIONS_PER_ADDRESS = 32;
    private static final int MOST_UNSENT_BYTES = 2 << 20;
    private static final int FAREWELL_MILLIS = 250;
    private static final ByteBufAllocator HEAP = new UnpooledByteBufAllocator(false, true);

    private final Settings settings;
    private final Mni network;
    private final IsiInbox inbox;
    private final @Nullable Tls tls;
    private final EventLoopGroup group;
    private final EventLoop loop;
    private final Map<Mni, Peer> peers = new HashMap<>();
    private final Map<Channel, InetAddress> accepted = new HashMap<>();
    private final Set<Channel> dialled = new HashSet<>();
    private long refusals;

    /**
     * Starts to listen, or throws {@link IllegalArgumentException}.
     *
     * @param nanos the clock by which the peers' rates are measured
     */
    Transport(Settings settings, Mni network, IsiInbox inbox, LongSupplier nanos) {
        this.settings = settings;
        this.network = network;
        this.inbox = inbox;
        tls = settings.listen().tls() ? new Tls(settings) : null;
        group = new MultiThreadIoEventLoopGroup(
                1, new DefaultThreadFactory("tetra-ss sip", true), NioIoHandler.newFactory());
        loop = group.next();
        settings.peers().forEach((mni, peer) -> peers.put(mni, new Peer(peer, settings, loop, this::dial, nanos)));
        ChannelFuture bound = new ServerBootstrap()
                .group(group)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .option(ChannelOption.ALLOCATOR, HEAP)
                .childHandler(pipeline(null))
                .bind(settings.listen().address())
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            close();
            throw new IllegalArgumentException(
                    "cannot listen on " + settings.listen().address() + ": "
                            + bound.cause().getMessage(),
                    bound.cause());
        }
        // So that operators learn of a dead peer, and of its return, before anything has to go there.
        loop.scheduleWithFixedDelay(
                () -> peers.values().forEach(Peer::connect),
                settings.keepAliveMillis(),
                settings.keepAliveMillis(),
                TimeUnit.MILLISECONDS);
    }

    Settings settings() {
        return settings;
    }

    Mni network() {
        return network;
    }

    IsiInbox inbox() {
        return inbox;
    }

    List<PeerInfo> peers() {
        return peers.values().stream().map(Peer::info).toList();
    }

    Optional<Peer> peer(Mni mni) {
        return Optional.ofNullable(peers.get(mni));
    }

    /** May be called from any thread. */
    CompletionStage<Void> send(Peer peer, byte[] apdu) {
        CompletableFuture<Void> taken = new CompletableFuture<>();
        try {
            loop.execute(() -> peer.send(apdu, taken));
        } catch (RejectedExecutionException stopped) {
            taken.completeExceptionally(new IOException("the link has stopped"));
        }
        return taken;
    }

    /** Logs the 1st, 2nd, 4th and so on, so that a stranger cannot flood the log. */
    void refused(Channel channel, String cause) {
        if (Long.bitCount(++refusals) == 1) {
            LOG.warn("The connection with {} is closed ({} so far): {}", channel.remoteAddress(), refusals, cause);
        }
    }

    /** Says BYE, gives what is under way a moment to be answered, and frees the port and the thread. */
    void close() {
        List<ChannelFuture> closing = loop.submit(() -> {
                    peers.values().forEach(Peer::close);
                    return Stream.concat(accepted.keySet().stream(), dialled.stream())
                            .map(Channel::closeFuture)
                            .toList();
                })
                .syncUninterruptibly()
                .getNow();
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(FAREWELL_MILLIS);
        closing.forEach(
                one -> one.awaitUninterruptibly(Math.max(0, deadline - System.nanoTime()), TimeUnit.NANOSECONDS));
        group.shutdownGracefully(0, settings.timeoutMillis(), TimeUnit.MILLISECONDS)
                .awaitUninterruptibly();
    }

    private void dial(Peer peer) {
        ChannelFuture connecting = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, settings.timeoutMillis())
                .handler(pipeline(peer))
                .connect(peer.neighbour().endpoint().address());
        connecting.addListener(result -> {
            if (!result.isSuccess()) {
                peer.backOff(String.valueOf(result.cause().getMessage()));
            }
        });
    }

    private ChannelInitializer<Channel> pipeline(@Nullable Peer peer) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                if (peer != null) {
                    dialled.add(channel);
                    channel.closeFuture().addListener(closed -> dialled.remove(channel));
                } else if (!accept(channel)) {
                    refused(channel, "there are too many connections");
                    channel.close();
                    return;
                }
                channel.config()
                        .setAllocator(HEAP)
                        .setWriteBufferWaterMark(new WriteBufferWaterMark(MOST_UNSENT_BYTES, MOST_UNSENT_BYTES));
                if (tls != null) {
                    channel.pipeline()
                            .addLast(tls.handler(
                                    channel,
                                    peer == null ? null : peer.neighbour().network()));
                }
                channel.pipeline()
                        .addLast(
                                new Framer(settings.maxMessageBytes()),
                                new IdleStateHandler(settings.keepAliveMillis(), 0, 0, TimeUnit.MILLISECONDS),
                                new UserAgent(Transport.this, new Wire(channel, settings, network), peer));
            }
        };
    }

    private boolean accept(Channel channel) {
        InetAddress from = ((InetSocketAddress) channel.remoteAddress()).getAddress();
        if (accepted.size() >= MOST_CONNECTIONS
                || Collections.frequency(accepted.values(), from) >= MOST_CONNECTIONS_PER_ADDRESS) {
            return false;
        }
        accepted.put(channel, from);
        channel.closeFuture().addListener(closed -> accepted.remove(channel));
        return true;
    }
}
