package tetra.ss.sip;

import static tetra.ss.sip.Headers.CRLF;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;

/** A dialog's identifiers, route set and sequence numbers (RFC 3261, 12). */
final class DialogState {
    private final String branchPrefix = "z9hG4bK" + newToken() + ".";
    private final String callId;
    private final String local;
    private final String localTag;
    private final SipAddress remote;
    private final List<SipAddress> routes;
    private SipUri target;
    private long localSequence;
    private long remoteSequence = -1;
    private long branches;

    private DialogState(
            String callId, String local, String localTag, SipAddress remote, SipUri target, List<SipAddress> routes) {
        this.callId = callId;
        this.local = local;
        this.localTag = localTag;
        this.remote = remote;
        this.target = target;
        this.routes = routes;
    }

    /** Returns the state from which our first INVITE is sent. */
    static DialogState toward(SipUri own, SipUri peer) {
        String tag = newToken();
        SipAddress remote = new SipAddress("<" + peer.text() + ">", peer, "");
        return new DialogState(newToken(), "<" + own.text() + ">;tag=" + tag, tag, remote, peer, List.of());
    }

    /** Returns the state that a peer's INVITE makes (12.1.1). It must have a Contact. */
    static DialogState answering(SipMessage invite) {
        String tag = newToken();
        DialogState state = new DialogState(
                invite.callId(),
                invite.to().text() + ";tag=" + tag,
                tag,
                invite.from(),
                invite.contact().orElseThrow(),
                invite.recordRoutes());
        state.remoteSequence = invite.sequence();
        return state;
    }

    static String newToken() {
        return UUID.randomUUID().toString();
    }

    /** Returns the state that a 2xx to our first INVITE makes (12.1.2). */
    DialogState confirmedBy(SipMessage ok) {
        List<SipAddress> reversed = new ArrayList<>(ok.recordRoutes());
        Collections.reverse(reversed);
        DialogState state =
                new DialogState(callId, local, localTag, ok.to(), ok.contact().orElse(target), reversed);
        state.localSequence = localSequence;
        return state;
    }

    String localTag() {
        return localTag;
    }

    boolean includes(SipMessage request) {
        return request.callId().equals(callId)
                && request.from().tag().equals(remote.tag())
                && request.to().tag().equals(localTag);
    }

    /** Counts a request of the peer, and tells whether it is later than all before (12.2.2). */
    boolean advanceTo(long sequence) {
        boolean isLater = sequence > remoteSequence;
        remoteSequence = Math.max(sequence, remoteSequence);
        return isLater;
    }

    /** Takes the Contact of a re-INVITE or UPDATE, or of its 2xx. The route set never changes. */
    void refreshTarget(SipMessage message) {
        target = message.contact().orElse(target);
    }

    SipUri nextHop() {
        return routes.isEmpty() ? target : routes.get(0).uri();
    }

    OutgoingRequest next(String method) {
        return request(method, ++localSequence);
    }

    /** Returns the ACK of a 2xx, which is a transaction of its own (13.2.2.4). */
    OutgoingRequest ack(long inviteSequence) {
        return request("ACK", inviteSequence);
    }

    /** A strict router, of RFC 2543, takes the place of the target, which then ends the route (12.2.1.1). */
    private OutgoingRequest request(String method, long sequence) {
        boolean isStrict = !routes.isEmpty() && !nextHop().isLooseRouter();
        StringBuilder lines = new StringBuilder();
        for (SipAddress route : routes.subList(isStrict ? 1 : 0, routes.size())) {
            lines.append("Route: ").append(route.text()).append(CRLF);
        }
        if (isStrict) {
            lines.append("Route: <").append(target.text()).append('>').append(CRLF);
        }
        branches++;
        return new OutgoingRequest(
                method,
                (isStrict ? nextHop() : target).text(),
                branchPrefix + branches,
                lines.toString(),
                local,
                remote.text(),
                callId,
                sequence);
    }
}
