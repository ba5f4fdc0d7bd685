package tetra.ss.sip;

import java.util.List;
import java.util.Optional;

/**
 * A request or response whose headers, as far as the link uses them, are well formed.
 *
 * @param method in a response, that of its request
 * @param target empty in a response
 * @param contact read only where it sets a dialog's target, as are the routes
 * @param content the body; its characters are its octets
 */
record SipMessage(
        MessageHead head,
        String method,
        Optional<SipUri> target,
        long sequence,
        String callId,
        List<String> vias,
        SipAddress from,
        SipAddress to,
        Optional<SipUri> contact,
        List<SipAddress> recordRoutes,
        String content) {

    Headers headers() {
        return head.headers();
    }

    int status() {
        return head.status();
    }

    String branch() {
        return Via.branchOf(vias.get(0));
    }

    Body body() {
        return Body.of(headers(), content);
    }
}
