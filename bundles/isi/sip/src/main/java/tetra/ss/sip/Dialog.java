package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.util.concurrent.ScheduledFuture;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntConsumer;

/** One signalling connection: its identifiers, and our requests in it that await a response. */
final class Dialog {
    /** Stands for the response when the connection is lost. */
    static final int LOST = 0;

    private static final byte[] NO_BODY = {};
    private static final String INFO_HEADERS = "Info-Package: " + Provisional.INFO_PACKAGE + "\r\nContent-Type: "
            + Provisional.CONTENT_TYPE + "\r\nContent-Disposition: Info-Package\r\n";

    private record Transaction(IntConsumer ended, ScheduledFuture<?> deadline) {}

    private final Wire wire;
    private final String callId;
    private final String tag;
    private final String local;
    private final String via;
    private final Map<Long, Transaction> open = new LinkedHashMap<>();
    private String remote;
    private String target;
    private long sequence;
    private boolean established;

    private Dialog(Wire wire, String callId, String local, String remote, String target) {
        this.wire = wire;
        this.callId = callId;
        via = wire.via();
        tag = newToken();
        this.local = local + ";tag=" + tag;
        this.remote = remote;
        this.target = target;
    }

    /** Returns a dialog that we are about to open. */
    static Dialog toward(Wire wire, String peerUri) {
        return new Dialog(wire, newToken(), "<" + wire.ownUri() + ">", "<" + peerUri + ">", peerUri);
    }

    /** Returns the dialog that a peer's INVITE opens. */
    static Dialog answering(Wire wire, Head invite) {
        return new Dialog(
                wire, invite.callId(), invite.to().header(), invite.from().header(), invite.contact());
    }

    static String newToken() {
        return UUID.randomUUID().toString();
    }

    String callId() {
        return callId;
    }

    String tag() {
        return tag;
    }

    Wire wire() {
        return wire;
    }

    boolean isEstablished() {
        return established;
    }

    void establish() {
        established = true;
    }

    int unanswered() {
        return open.size();
    }

    void invite(IntConsumer ended) {
        request("INVITE", wire.dialogHeaders(), NO_BODY, ended);
    }

    void info(byte[] apdu, IntConsumer ended) {
        request("INFO", INFO_HEADERS, apdu, ended);
    }

    /** Any response shows that the peer is there, but 481 that it has forgotten the dialog. */
    void keepAlive() {
        request("OPTIONS", "", NO_BODY, status -> {});
    }

    void bye() {
        established = false;
        request("BYE", "", NO_BODY, status -> wire.close());
    }

    void answered(Head response) {
        Transaction transaction = response.status() < 200 ? null : open.remove(response.sequence());
        if (transaction == null) {
            return;
        }
        transaction.deadline().cancel(false);
        if (response.method().equals("INVITE") && response.status() < 300) {
            remote = response.to().header();
            target = response.contact().isEmpty() ? target : response.contact();
            write("ACK", response.sequence(), "", NO_BODY);
            established = true;
        } else if (response.status() == 481) {
            established = false;
            wire.close();
        }
        transaction.ended().accept(response.status());
    }

    void lost() {
        established = false;
        List<Transaction> unanswered = List.copyOf(open.values());
        open.clear();
        for (Transaction transaction : unanswered) {
            transaction.deadline().cancel(false);
            transaction.ended().accept(LOST);
        }
    }

    private void request(String method, String headers, byte[] body, IntConsumer ended) {
        open.put(++sequence, new Transaction(ended, wire.closeUnlessCancelled()));
        write(method, sequence, headers, body);
    }

    private void write(String method, long number, String headers, byte[] body) {
        String head = method + " " + target + " SIP/2.0\r\nVia: " + via + ";branch=z9hG4bK" + tag + "." + number
                + method
                + "\r\nMax-Forwards: 70\r\nFrom: " + local + "\r\nTo: " + remote + "\r\nCall-ID: " + callId
                + "\r\nCSeq: " + number + " " + method + "\r\n" + headers + "Content-Length: " + body.length
                + "\r\n\r\n";
        wire.write(head.getBytes(ISO_8859_1), body);
    }
}
