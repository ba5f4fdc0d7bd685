package tetra.ss.sip;

import static tetra.ss.sip.Headers.CRLF;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** One signalling connection with a peer. It outlives the TCP connections that carry it. */
final class Dialog {
    private enum Phase {
        OPENING,
        CONFIRMED,
        ENDED
    }

    private final LinkContext link;
    private final Peer peer;
    private final boolean isSips;
    private final ApduFormat format = new ApduFormat();
    private final Sdp sdp;
    private final SessionTimer sessionTimer;
    private final InviteClient inviteClient;
    private final DialogServer server;
    private final Timer keepAlive;
    private final List<Runnable> awaitingConnection = new ArrayList<>();
    private DialogState state;
    private Connection connection;
    private Phase phase = Phase.OPENING;
    private long lastHeardMillis;
    private boolean isHeardOnConnection = true;

    /** @param isSips whether the peer opened it with a sips URI, so that our Contact must be one */
    Dialog(LinkContext link, Peer peer, DialogState state, Connection connection, boolean isSips) {
        this.link = link;
        this.peer = peer;
        this.state = state;
        this.connection = connection;
        this.isSips = isSips;
        sdp = new Sdp(connection.own().address().getAddress());
        keepAlive = link.newTimer();
        inviteClient = new InviteClient(this, peer);
        sessionTimer = new SessionTimer(link, () -> whenConnected(inviteClient::refresh), this::bye);
        server = new DialogServer(link, this, peer);
    }

    DialogState state() {
        return state;
    }

    Connection connection() {
        return connection;
    }

    ApduFormat format() {
        return format;
    }

    Sdp sdp() {
        return sdp;
    }

    SessionTimer sessionTimer() {
        return sessionTimer;
    }

    InviteClient inviteClient() {
        return inviteClient;
    }

    DialogServer server() {
        return server;
    }

    boolean isConfirmed() {
        return phase == Phase.CONFIRMED;
    }

    boolean hasEnded() {
        return phase == Phase.ENDED;
    }

    boolean canSend() {
        return isConfirmed() && connection.isOpen();
    }

    /** Returns the headers that our INVITE and our 200 to one have in common. */
    String contactAndCapabilities() {
        String uri = SipUri.of(link.network(), connection.own()).text();
        return "Contact: <" + (isSips ? uri.replaceFirst("^sip(.*);.*", "sips$1") : uri) + ">" + CRLF
                + UserAgent.CAPABILITIES;
    }

    /** Lets APDUs be sent, unless that is so already or the dialog has ended. */
    void confirm(DialogState confirmed) {
        if (phase == Phase.OPENING) {
            state = confirmed;
            phase = Phase.CONFIRMED;
            lastHeardMillis = link.millis();
            watchSilence();
            peer.flush();
        }
    }

    /** Takes the connection on which the peer now speaks, unless ours is still the better one. */
    void heardOn(Connection source) {
        lastHeardMillis = link.millis();
        boolean wasOpen = connection.isOpen();
        if (!source.equals(connection) && (!wasOpen || (!connection.isDialled() && !peer.hasUnansweredApdus()))) {
            connection = source;
            peer.flush();
        }
        isHeardOnConnection = true;
    }

    /** Takes a new Contact. If it is at another port, the old connection serves until one to there is open. */
    void refreshTarget(SipMessage message) {
        InetSocketAddress before = nextHop();
        state.refreshTarget(message);
        InetSocketAddress after = nextHop();
        if (!after.equals(before)) {
            peer.connect(
                    after,
                    opened -> {
                        if (after.equals(nextHop())) {
                            use(opened);
                        }
                    },
                    cause -> {});
        }
    }

    /** Sends a request within the dialog, which ends if the outcome shows that it is gone. */
    void request(OutgoingRequest request, String headers, String body, Consumer<Outcome> listener) {
        peer.transactions().start(request, headers, body, connection, outcome -> {
            if (outcome.isSuccess()) {
                lastHeardMillis = link.millis();
                isHeardOnConnection = true;
            } else if (isConfirmed()) {
                failed(request, outcome);
            }
            listener.accept(outcome);
        });
    }

    /** Runs the action once there is a connection. If none can be had, the dialog ends. */
    void whenConnected(Runnable action) {
        if (connection.isOpen()) {
            action.run();
            return;
        }
        awaitingConnection.add(action);
        if (awaitingConnection.size() == 1) {
            peer.connect(nextHop(), this::reconnected, cause -> reconnected(connection));
        }
    }

    boolean isReconnecting() {
        return !awaitingConnection.isEmpty();
    }

    /** Ends the dialog, and tells the peer if there is a connection. */
    void bye() {
        if (!hasEnded() && connection.isOpen()) {
            peer.transactions().start(state.next("BYE"), "", "", connection, outcome -> {});
        }
        end();
    }

    void end() {
        if (!hasEnded()) {
            phase = Phase.ENDED;
            keepAlive.stop();
            sessionTimer.stop();
            server.stop();
            peer.ended(this);
        }
    }

    private void failed(OutgoingRequest request, Outcome outcome) {
        if (!request.method().equals("INVITE")) {
            peer.pause(outcome);
        }
        if (outcome.status() == 481 || (outcome.status() == Outcome.LOST && !isHeardOnConnection)) {
            end();
        } else if (outcome.endsDialog()) {
            bye();
        }
    }

    private void reconnected(Connection opened) {
        List<Runnable> actions = List.copyOf(awaitingConnection);
        awaitingConnection.clear();
        if (!connection.isOpen()) {
            use(opened);
        }
        if (canSend()) {
            actions.forEach(Runnable::run);
        } else {
            end();
        }
    }

    private void use(Connection opened) {
        connection = opened;
        isHeardOnConnection = false;
        if (canSend()) {
            peer.flush();
        }
    }

    private InetSocketAddress nextHop() {
        return peer.settings().endpoint().toward(state.nextHop());
    }

    private void watchSilence() {
        long interval = link.settings().keepAliveMillis();
        long left = lastHeardMillis + interval - link.millis();
        if (left > 0 || peer.isPaused()) {
            keepAlive.start(left > 0 ? left : interval, this::watchSilence);
        } else {
            whenConnected(() -> request(state.next("OPTIONS"), "", "", this::probed));
        }
    }

    /** A proxy answers for a peer that is gone, so not every response is a sign of life. */
    private void probed(Outcome outcome) {
        boolean isAlive = outcome.isSuccess()
                || outcome.status() == 405
                || outcome.status() == 501
                || outcome.retryAfterMillis() > 0;
        if (isConfirmed() && (isAlive || outcome.status() == Outcome.LOST)) {
            keepAlive.start(link.settings().keepAliveMillis(), this::watchSilence);
        } else {
            bye();
        }
    }
}
