package tetra.ss.sip;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.util.concurrent.ScheduledFuture;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.codec.text.Printable;

/** Answers what arrives on one connection. The first request settles which peer the connection belongs to. */
final class UserAgent extends ChannelInboundHandlerAdapter {
    private static final Logger LOG = LoggerFactory.getLogger(UserAgent.class);
    private static final String OK = "200 OK";
    private static final String UNAVAILABLE = "503 Service Unavailable";
    private static final String RETRY = "Retry-After: 1\r\n";
    private static final String ACCEPT = "Accept: " + Provisional.CONTENT_TYPE + "\r\n";

    private final Transport transport;
    private final Wire wire;
    private final String tag = Dialog.newToken();
    private @Nullable Peer peer;
    private @Nullable ScheduledFuture<?> deadline;

    /** @param dialled null for a connection that was accepted */
    UserAgent(Transport transport, Wire wire, @Nullable Peer dialled) {
        this.transport = transport;
        this.wire = wire;
        peer = dialled;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        if (peer == null) {
            deadline = wire.closeUnlessCancelled();
        } else {
            peer.connected(wire);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        stopDeadline();
        if (peer != null) {
            peer.dialogsOn(wire).forEach(peer::end);
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object read) {
        if (read instanceof Framer.TooLarge large) {
            respond(large.head(), "513 Message Too Large", "");
            wire.close();
        } else if (read instanceof Framer.Message message && context.channel().isActive()) {
            Head head = message.head();
            if (head.status() == 0) {
                screen(head, message.body().array(), context);
            } else if (peer != null) {
                peer.dialog(head.callId()).ifPresent(dialog -> dialog.answered(head));
            }
        }
    }

    /** Only whole messages count as a sign of life, so a trickle of bytes keeps nothing open. */
    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof IdleStateEvent idle) {
            Optional<Dialog> dialog = Optional.ofNullable(peer)
                    .flatMap(known -> known.dialogsOn(wire).stream()
                            .filter(Dialog::isEstablished)
                            .findFirst());
            if (dialog.isPresent()) {
                dialog.get().keepAlive();
            } else if (!idle.isFirst()) {
                wire.close();
            }
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("A connection is closed after a fault", cause);
        transport.refused(context.channel(), Printable.excerpt(String.valueOf(cause.getMessage())));
        wire.close();
    }

    private void screen(Head head, byte[] body, ChannelHandlerContext context) {
        Peer from = head.from().network().flatMap(transport::peer).orElse(null);
        if (from == null || (peer == null ? !wire.leadsTo(from.neighbour()) : !peer.equals(from))) {
            transport.refused(
                    context.channel(),
                    "it is not network " + Printable.excerpt(head.from().user()) + ", or that is no peer");
            respond(head, "403 Forbidden", "");
            wire.close();
            return;
        }
        peer = from;
        stopDeadline();
        if (head.method().equals("ACK")) {
            from.dialog(head.callId()).ifPresent(Dialog::establish);
            from.flush();
        } else if (!from.admits()) {
            respond(head, UNAVAILABLE, RETRY);
        } else if (head.to().tag().isEmpty()) {
            outsideDialog(from, head);
        } else {
            from.dialog(head.callId())
                    .filter(dialog -> dialog.tag().equals(head.to().tag()))
                    .ifPresentOrElse(dialog -> inDialog(from, dialog, head, body, context), () -> noDialog(head));
        }
    }

    private void outsideDialog(Peer from, Head head) {
        switch (head.method()) {
            case "INVITE" -> accept(from, head);
            case "OPTIONS" -> respond(head, OK, Wire.ALLOW + ACCEPT);
            case "INFO", "BYE", "CANCEL" -> noDialog(head);
            default -> notAllowed(head);
        }
    }

    private void accept(Peer from, Head invite) {
        Dialog dialog = Dialog.answering(wire, invite);
        if (!invite.to().network().equals(Optional.of(transport.network()))) {
            respond(invite, "404 Not Found", "");
        } else if (invite.contact().isEmpty()) {
            respond(invite, "400 Missing Contact", "");
        } else if (invite.contentLength() > 0) {
            respond(invite, "488 Not Acceptable Here", "");
        } else if (from.add(dialog)) {
            wire.write(invite.response(OK, dialog.tag(), wire.dialogHeaders()));
        } else {
            respond(invite, "486 Busy Here", "");
        }
    }

    private void inDialog(Peer from, Dialog dialog, Head head, byte[] body, ChannelHandlerContext context) {
        switch (head.method()) {
            case "INFO" -> deliver(from, head, body, context);
            case "OPTIONS" -> respond(head, OK, Wire.ALLOW + ACCEPT);
            case "INVITE" -> respond(head, OK, wire.dialogHeaders());
            case "BYE" -> {
                respond(head, OK, "");
                from.end(dialog);
            }
            default -> notAllowed(head);
        }
    }

    private void deliver(Peer from, Head head, byte[] body, ChannelHandlerContext context) {
        if (!head.contentType().equals(Provisional.CONTENT_TYPE)
                && !head.contentType().split(";", 2)[0].strip().equalsIgnoreCase(Provisional.CONTENT_TYPE)) {
            respond(head, "415 Unsupported Media Type", ACCEPT);
            return;
        }
        transport
                .inbox()
                .receive(from.neighbour().network(), body)
                .whenCompleteAsync(
                        (taken, fault) -> respond(head, fault == null ? OK : UNAVAILABLE, fault == null ? "" : RETRY),
                        context.executor());
    }

    /** A peer that does not read its responses would otherwise fill our memory with them. */
    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (!context.channel().isWritable()) {
            transport.refused(context.channel(), "it does not read what it is sent");
            wire.close();
        }
    }

    private void noDialog(Head head) {
        respond(head, "481 Call/Transaction Does Not Exist", "");
    }

    private void notAllowed(Head head) {
        respond(head, "405 Method Not Allowed", Wire.ALLOW);
    }

    private void respond(Head request, String status, String headers) {
        if (request.status() == 0 && !request.method().equals("ACK")) {
            wire.write(request.response(status, tag, headers));
        }
    }

    private void stopDeadline() {
        if (deadline != null) {
            deadline.cancel(false);
            deadline = null;
        }
    }
}
