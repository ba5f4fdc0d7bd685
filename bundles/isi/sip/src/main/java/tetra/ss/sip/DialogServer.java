package tetra.ss.sip;

import static tetra.ss.sip.Headers.CRLF;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Answers the peer's requests in one dialog, and the INVITE that opens it (RFC 3261, 12.2.2, 13.3 and 14.2). */
final class DialogServer {
    private final Dialog dialog;
    private final Peer peer;
    private final Timer okRepeater;
    private final Timer ackExpected;
    private @Nullable ServerTransaction invite;
    private @Nullable ServerTransaction latest;

    DialogServer(LinkContext link, Dialog dialog, Peer peer) {
        this.dialog = dialog;
        this.peer = peer;
        okRepeater = link.newTimer();
        ackExpected = link.newTimer();
    }

    /** Refuses an INVITE or UPDATE whose body or session interval cannot be taken, and tells whether it did. */
    static boolean refusesSession(ServerTransaction transaction, Body body) {
        if (refuses(transaction, body)) {
            return true;
        }
        if (!body.sdp().map(Sdp::isAnswerable).orElse(true)) {
            transaction.respond(Status.NOT_ACCEPTABLE);
        } else if (SessionTimer.isTooBrief(transaction.request().headers())) {
            transaction.respond(Status.INTERVAL_TOO_SMALL, "Min-SE: " + SessionTimer.MIN_SECONDS + CRLF);
        }
        return transaction.isAnswered();
    }

    /** Returns the peer's latest INVITE. */
    Optional<ServerTransaction> invite() {
        return Optional.ofNullable(invite);
    }

    boolean isInvitePending() {
        return invite != null && (!invite.isAnswered() || okRepeater.isRunning());
    }

    /** Tells whether the peer is opening the dialog just now, so that we need not open another. */
    boolean isAboutToOpen() {
        return ackExpected.isRunning();
    }

    void open(ServerTransaction transaction, Body body) {
        invite = transaction;
        transaction.useTag(dialog.state().localTag());
        ackExpected.start(Timer.T1_MILLIS, peer::flush);
        peer.deliver(body, isTaken -> {
            if (isTaken && !dialog.hasEnded()) {
                acceptSession(transaction, body);
            } else {
                transaction.respond(Status.UNAVAILABLE, UserAgent.RETRY_SOON);
                dialog.end();
            }
        });
    }

    void acknowledged(SipMessage ack, Connection source) {
        if (invite != null
                && invite.isAnswered()
                && ack.sequence() == invite.request().sequence()) {
            dialog.heardOn(source);
            confirm();
        }
    }

    void received(ServerTransaction transaction) {
        SipMessage request = transaction.request();
        if (!dialog.state().advanceTo(request.sequence())) {
            if (latest != null && latest.isRepeatedBy(request)) {
                latest.repeatOn(transaction.connection());
            } else {
                transaction.respond(Status.OUT_OF_ORDER);
            }
            return;
        }
        latest = transaction;
        if (request.method().equals("BYE")) {
            bye(transaction);
            return;
        }
        dialog.heardOn(transaction.connection());
        if (!dialog.isConfirmed()) {
            // The request has our tag, so the 200 has arrived, whatever became of the ACK.
            confirm();
        }
        switch (request.method()) {
            case "INFO" -> info(transaction);
            case "OPTIONS" -> transaction.respond(Status.OK, UserAgent.CAPABILITIES);
            default -> refresh(transaction);
        }
    }

    void stop() {
        okRepeater.stop();
        ackExpected.stop();
    }

    private void confirm() {
        stop();
        dialog.confirm(dialog.state());
    }

    private void bye(ServerTransaction transaction) {
        peer.deliver(transaction.request().body(), isTaken -> {});
        transaction.respond(Status.OK);
        dialog.end();
    }

    private void info(ServerTransaction transaction) {
        Body body = transaction.request().body();
        if (!ApduFormat.hasKnownPackage(transaction.request().headers())) {
            transaction.respond(Status.BAD_INFO_PACKAGE, ApduFormat.RECV_INFO);
        } else if (body.apdus().isEmpty() && body.sdp().isPresent()) {
            transaction.respond(Status.UNSUPPORTED_MEDIA_TYPE, ApduFormat.ACCEPT);
        } else if (!refuses(transaction, body)) {
            deliverThen(transaction, body, () -> transaction.respond(Status.OK));
        }
    }

    /** A re-INVITE, or an UPDATE (RFC 3311). */
    private void refresh(ServerTransaction transaction) {
        Body body = transaction.request().body();
        boolean isInvite = transaction.request().method().equals("INVITE");
        if (isInvite && dialog.inviteClient().isPending()) {
            transaction.respond(Status.REQUEST_PENDING);
        } else if (invite != null && !invite.isAnswered()) {
            transaction.respond(Status.OUT_OF_ORDER, UserAgent.RETRY_SOON);
        } else if (!refusesSession(transaction, body)) {
            if (isInvite) {
                okRepeater.stop();
                invite = transaction;
            }
            deliverThen(transaction, body, () -> {
                if (dialog.hasEnded()) {
                    transaction.respond(Status.NO_DIALOG);
                } else {
                    dialog.refreshTarget(transaction.request());
                    acceptSession(transaction, body);
                }
            });
        }
    }

    private void deliverThen(ServerTransaction transaction, Body body, Runnable accept) {
        peer.deliver(body, isTaken -> {
            if (isTaken) {
                accept.run();
            } else {
                transaction.respond(Status.UNAVAILABLE, UserAgent.RETRY_SOON);
            }
        });
    }

    private void acceptSession(ServerTransaction transaction, Body body) {
        SipMessage request = transaction.request();
        boolean isInvite = request.method().equals("INVITE");
        dialog.format().learn(request.headers());
        StringBuilder headers = new StringBuilder();
        request.recordRoutes()
                .forEach(route ->
                        headers.append("Record-Route: ").append(route.text()).append(CRLF));
        headers.append(dialog.contactAndCapabilities())
                .append(dialog.sessionTimer().accept(request.headers()));
        // RFC 6086, 5.2.3: only in reply to one.
        if (request.headers().has("Recv-Info")) {
            headers.append(ApduFormat.RECV_INFO);
        }
        // 13.2.1: if an INVITE has no offer, its 200 makes one.
        String sdp = body.sdp()
                .map(dialog.sdp()::answer)
                .orElse(isInvite && acceptsSdp(request) ? dialog.sdp().offer() : "");
        transaction.respond(Status.OK, headers + (sdp.isEmpty() ? "" : Sdp.CONTENT_TYPE), sdp);
        if (isInvite) {
            repeatOk(transaction, Timer.T1_MILLIS, Timer.INVITE_MILLIS);
        }
    }

    /** 13.3.1.4: also on TCP, since a later hop may be UDP. */
    private void repeatOk(ServerTransaction transaction, long pauseMillis, long leftMillis) {
        if (leftMillis <= pauseMillis) {
            okRepeater.start(leftMillis, dialog::bye);
        } else {
            okRepeater.start(pauseMillis, () -> {
                transaction.repeatOn(
                        transaction.connection().isOpen() ? transaction.connection() : dialog.connection());
                repeatOk(transaction, Math.min(2 * pauseMillis, Timer.T2_MILLIS), leftMillis - pauseMillis);
            });
        }
    }

    private static boolean acceptsSdp(SipMessage request) {
        Headers headers = request.headers();
        return !headers.has("Accept")
                || headers.lists("Accept", Body.SDP_TYPE)
                || headers.lists("Accept", "application/*")
                || headers.lists("Accept", "*/*");
    }

    private static boolean refuses(ServerTransaction transaction, Body body) {
        body.refusal()
                .ifPresent(
                        status -> transaction.respond(status, ApduFormat.ACCEPT + "Accept-Encoding: identity" + CRLF));
        return body.refusal().isPresent();
    }
}
