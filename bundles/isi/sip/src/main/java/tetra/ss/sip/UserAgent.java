package tetra.ss.sip;

import static tetra.ss.sip.Headers.CRLF;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;

/** Finds the peer and the dialog of each message that comes, and refuses the requests that have none (RFC 3261, 8.2). */
final class UserAgent {
    private static final List<String> METHODS = List.of("INVITE", "ACK", "CANCEL", "INFO", "OPTIONS", "UPDATE", "BYE");
    private static final Set<String> OTHER_KNOWN_METHODS =
            Set.of("REGISTER", "PRACK", "SUBSCRIBE", "NOTIFY", "PUBLISH", "REFER", "MESSAGE");
    private static final String ALLOW = "Allow: " + String.join(", ", METHODS) + CRLF;

    static final String CAPABILITIES = ALLOW + ApduFormat.ACCEPT + "Supported: " + SessionTimer.OPTION + CRLF;
    static final String RETRY_SOON = "Retry-After: 1" + CRLF;

    private final LinkContext link;
    private final RefusalLog log;
    private final Map<Mni, Peer> peers = new LinkedHashMap<>();

    UserAgent(LinkContext link) {
        this.link = link;
        log = new RefusalLog(link);
        link.settings().peers().forEach((network, settings) -> peers.put(network, new Peer(link, settings)));
    }

    /** May be called from any thread. */
    Collection<Peer> peers() {
        return peers.values();
    }

    /** May be called from any thread. */
    Optional<Peer> peer(Mni network) {
        return Optional.ofNullable(peers.get(network));
    }

    RefusalLog log() {
        return log;
    }

    void received(SipMessage message, Connection connection) {
        boolean isRequest = message.head().isRequest();
        Optional<Peer> sender = (isRequest ? message.from() : message.to())
                .uri()
                .network()
                .flatMap(this::peer)
                .filter(peer -> connection.leadsTo(peer.settings()));
        if (!isRequest) {
            sender.ifPresent(peer -> peer.transactions().received(message, connection));
        } else if (message.method().equals("ACK")) {
            sender.flatMap(peer -> dialogOf(peer, message)).ifPresent(dialog -> {
                connection.admit();
                dialog.server().acknowledged(message, connection);
            });
        } else if (sender.isPresent()) {
            connection.admit();
            fromPeer(sender.get(), new ServerTransaction(message, connection));
        } else {
            fromStranger(new ServerTransaction(message, connection));
        }
    }

    void received(Framer.Malformed message, Connection connection) {
        MessageHead head = message.head();
        if (head.expectsResponse()) {
            boolean hasTag = head.headers()
                    .first("To")
                    .flatMap(to -> to.parameter("tag"))
                    .isPresent();
            connection.write(
                    head.response(message.status(), connection.remote(), hasTag ? "" : DialogState.newToken(), "", ""));
        }
        String cause = "a message is refused: " + message.status();
        if (message.endsStream()) {
            refuse(connection, cause);
        } else {
            log.add(connection, cause);
        }
    }

    /** RFC 5626, 4.4.1. */
    void pinged(Connection connection) {
        if (leadsToAnyPeer(connection)) {
            connection.admit();
        }
        connection.write(CRLF);
    }

    /** Closes a connection, and logs why. */
    void refuse(Connection connection, String cause) {
        if (!connection.isClosedByUs()) {
            log.add(connection, "the connection is closed: " + cause);
            connection.close(cause);
        }
    }

    void closed(Connection connection) {
        if (connection.isAdmitted()) {
            peers.values().forEach(peer -> peer.closed(connection));
        }
    }

    boolean hasDialogOn(Connection connection) {
        return peers.values().stream()
                .anyMatch(peer -> peer.dialog(dialog -> dialog.connection().equals(connection))
                        .isPresent());
    }

    /** A proxy asks with OPTIONS, under a name of its own, whether we are there. It also passes on others' requests. */
    private void fromStranger(ServerTransaction transaction) {
        SipMessage request = transaction.request();
        Connection connection = transaction.connection();
        boolean isOptions = request.method().equals("OPTIONS");
        if (isOptions && leadsToAnyPeer(connection)) {
            connection.admit();
            transaction.respond(request.to().tag().isEmpty() ? Status.OK : Status.NO_DIALOG, CAPABILITIES);
            return;
        }
        transaction.respond(Status.FORBIDDEN);
        String cause = Printable.excerpt(request.from().uri().text())
                + " is no peer, or not at this address or with this certificate";
        if (isOptions || connection.isAdmitted() || request.vias().size() > 1) {
            log.add(connection, "a request is refused: " + cause);
        } else {
            refuse(connection, cause);
        }
    }

    private void fromPeer(Peer peer, ServerTransaction transaction) {
        SipMessage request = transaction.request();
        SipUri target = request.target().orElseThrow();
        List<String> unsupported = request.headers().list("Require").stream()
                .filter(option -> !option.equalsIgnoreCase(SessionTimer.OPTION))
                .toList();
        if (!peer.admitsRequest()) {
            transaction.respond(Status.UNAVAILABLE, RETRY_SOON);
        } else if (!METHODS.contains(request.method())) {
            transaction.respond(
                    OTHER_KNOWN_METHODS.contains(request.method()) ? Status.METHOD_NOT_ALLOWED : Status.NOT_IMPLEMENTED,
                    ALLOW);
        } else if (request.method().equals("CANCEL")) {
            cancel(peer, transaction);
        } else if (!target.isSip()
                || (target.isSips() && !link.settings().listen().tls())) {
            transaction.respond(Status.UNSUPPORTED_SCHEME);
        } else if (!unsupported.isEmpty()) {
            transaction.respond(Status.BAD_EXTENSION, "Unsupported: " + String.join(", ", unsupported) + CRLF);
        } else if (!request.to().tag().isEmpty()) {
            inDialog(peer, transaction);
        } else if (request.method().equals("INVITE")) {
            invite(peer, transaction);
        } else if (request.method().equals("OPTIONS")) {
            transaction.respond(Status.OK, CAPABILITIES);
        } else {
            transaction.respond(Status.NO_DIALOG);
        }
    }

    private void inDialog(Peer peer, ServerTransaction transaction) {
        SipMessage request = transaction.request();
        Optional<Dialog> dialog = dialogOf(peer, request);
        if (dialog.isPresent()) {
            dialog.get().server().received(transaction);
        } else {
            boolean isAnothers = peers.values().stream()
                    .anyMatch(other -> dialogOf(other, request).isPresent());
            transaction.respond(isAnothers ? Status.FORBIDDEN : Status.NO_DIALOG);
        }
    }

    private void invite(Peer peer, ServerTransaction transaction) {
        SipMessage request = transaction.request();
        SipUri target = request.target().orElseThrow();
        Optional<ServerTransaction> earlier = earlierInvite(peer, request);
        Body body = request.body();
        if (earlier.isPresent() && earlier.get().isRepeatedBy(request)) {
            earlier.get().repeatOn(transaction.connection());
        } else if (earlier.isPresent() && earlier.get().connection().isOpen()) {
            transaction.respond(Status.MERGED);
        } else if (!request.to().uri().network().or(target::network).equals(Optional.of(link.network()))) {
            transaction.respond(Status.NOT_FOUND);
        } else if (request.contact().isEmpty()) {
            transaction.respond(Status.badRequest("Missing Contact"));
        } else if (peer.isClosed()) {
            transaction.respond(Status.UNAVAILABLE);
        } else if (!DialogServer.refusesSession(transaction, body)) {
            Dialog dialog = new Dialog(
                    link, peer, DialogState.answering(request), transaction.connection(), needsSipsContact(request));
            if (peer.add(dialog)) {
                dialog.server().open(transaction, body);
            } else {
                transaction.respond(Status.BUSY);
            }
        }
    }

    /** 12.1.1. */
    private boolean needsSipsContact(SipMessage invite) {
        SipUri firstHop = invite.recordRoutes().isEmpty()
                ? invite.contact().orElseThrow()
                : invite.recordRoutes().get(0).uri();
        return link.settings().listen().tls() && (invite.target().orElseThrow().isSips() || firstHop.isSips());
    }

    /** 9.2. An INVITE is carried out as it comes, so a CANCEL is always too late to change anything. */
    private static void cancel(Peer peer, ServerTransaction transaction) {
        transaction.respond(earlierInvite(peer, transaction.request()).isPresent() ? Status.OK : Status.NO_DIALOG);
    }

    private static Optional<ServerTransaction> earlierInvite(Peer peer, SipMessage request) {
        return peer.dialog(dialog -> dialog.server()
                        .invite()
                        .filter(invite -> invite.hasIdentityOf(request))
                        .isPresent())
                .flatMap(dialog -> dialog.server().invite());
    }

    private static Optional<Dialog> dialogOf(Peer peer, SipMessage request) {
        return peer.dialog(dialog -> dialog.state().includes(request));
    }

    private boolean leadsToAnyPeer(Connection connection) {
        return peers.values().stream().anyMatch(peer -> connection.leadsTo(peer.settings()));
    }
}
