package tetra.ss.sip;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.security.cert.X509Certificate;
import java.util.function.Consumer;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows one channel from its handshake to its end, and gives its messages to the {@link UserAgent}. */
final class ConnectionHandler extends ChannelInboundHandlerAdapter {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectionHandler.class);
    private static final int CERTIFICATE_CHECK_MILLIS = 1_000;

    /** Those who wait for a connection that we dial. */
    record Dial(Consumer<Connection> opened, Consumer<String> failed) {}

    private final LinkContext link;
    private final UserAgent agent;
    private final boolean isDialled;
    private final Timer idleness;
    private final Timer certificateCheck;
    private @Nullable Dial dial;
    private @Nullable Connection connection;

    /** @param dial null for a connection that was accepted */
    ConnectionHandler(LinkContext link, UserAgent agent, @Nullable Dial dial) {
        this.link = link;
        this.agent = agent;
        this.dial = dial;
        isDialled = dial != null;
        idleness = link.newTimer();
        certificateCheck = link.newTimer();
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        Connection opened = new Connection(context.channel(), link, isDialled);
        connection = opened;
        idleness.start(link.settings().timeoutMillis(), () -> {
            if (opened.isAdmitted()) {
                closeWhenIdle(opened);
            } else {
                opened.close("no request of a peer came in time");
            }
        });
        if (!opened.own().tls()) {
            ready(opened);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) throws SSLPeerUnverifiedException {
        if (event instanceof SslHandshakeCompletionEvent handshake && connection != null) {
            if (handshake.isSuccess()) {
                connection.authenticate((X509Certificate) context.pipeline()
                        .get(SslHandler.class)
                        .engine()
                        .getSession()
                        .getPeerCertificates()[0]);
                watchCertificates(connection);
                ready(connection);
            } else {
                // The text of that exception is a dump of all that the other end sent.
                String cause = handshake.cause() instanceof NotSslRecordException
                        ? "the other end does not speak TLS"
                        : Causes.of(handshake.cause());
                agent.refuse(connection, "the TLS handshake failed: " + cause);
            }
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object read) {
        if (connection == null) {
            return;
        }
        if (!connection.isOpen()) {
            watchCertificates(connection);
            return;
        }
        connection.countMessage();
        if (read instanceof SipMessage message) {
            agent.received(message, connection);
        } else if (read instanceof Framer.Malformed malformed) {
            agent.received(malformed, connection);
        } else {
            agent.pinged(connection);
        }
    }

    /** A peer that does not read its responses would otherwise fill our memory with them. */
    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (connection != null && !context.channel().isWritable()) {
            agent.refuse(connection, "the other end does not read what it is sent");
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("A connection is closed after a fault", cause);
        if (connection != null) {
            agent.refuse(connection, Causes.of(cause));
        }
        context.close();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        idleness.stop();
        certificateCheck.stop();
        if (connection != null) {
            agent.closed(connection);
            if (dial != null) {
                dial.failed().accept(connection.lossCause());
            }
        }
    }

    private void ready(Connection opened) {
        Dial waiting = dial;
        if (waiting != null && opened.isOpen()) {
            dial = null;
            waiting.opened().accept(opened);
        }
    }

    private void watchCertificates(Connection watched) {
        watched.certificateFault().ifPresent(fault -> agent.refuse(watched, fault));
        if (watched.isOpen()) {
            certificateCheck.start(CERTIFICATE_CHECK_MILLIS, () -> watchCertificates(watched));
        }
    }

    /** Only whole messages count as a sign of life, so a trickle of bytes keeps nothing open. */
    private void closeWhenIdle(Connection watched) {
        long before = watched.messagesRead();
        idleness.start(2L * link.settings().keepAliveMillis(), () -> {
            if (watched.messagesRead() == before && !agent.hasDialogOn(watched)) {
                watched.close("it was idle");
            } else {
                closeWhenIdle(watched);
            }
        });
    }
}
