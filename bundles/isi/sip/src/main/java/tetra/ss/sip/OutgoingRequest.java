package tetra.ss.sip;

import static tetra.ss.sip.Headers.CRLF;

/**
 * The lines that each of our requests has.
 *
 * @param routes whole header lines
 */
record OutgoingRequest(
        String method,
        String target,
        String branch,
        String routes,
        String from,
        String to,
        String callId,
        long sequence) {
    /** Returns a CANCEL, or the ACK of a failure, which are this INVITE in all else (RFC 3261, 9.1 and 17.1.1.3). */
    OutgoingRequest as(String otherMethod, String otherTo) {
        return new OutgoingRequest(otherMethod, target, branch, routes, from, otherTo, callId, sequence);
    }

    /** @param body its characters are its octets */
    void writeTo(Connection connection, String headers, String body) {
        connection.write(method + " " + target + " SIP/2.0\r\nVia: " + connection.via() + ";branch=" + branch
                + "\r\nMax-Forwards: 70\r\n" + routes + "From: " + from + "\r\nTo: " + to + "\r\nCall-ID: " + callId
                + "\r\nCSeq: " + sequence + " " + method + CRLF + headers + "Content-Length: " + body.length() + CRLF
                + CRLF + body);
    }
}
