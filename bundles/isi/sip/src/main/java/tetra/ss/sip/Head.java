package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Optional;
import tetra.ss.codec.identity.Mni;

/**
 * What the link needs of a SIP message's start line and headers. A header that is absent is empty.
 *
 * @param status 0 in a request
 * @param method in a response, that of its request
 * @param contact read only from an INVITE and its responses
 */
record Head(
        int status,
        String method,
        long sequence,
        String callId,
        List<String> vias,
        End from,
        End to,
        String contact,
        String contentType,
        int contentLength) {

    private static final int USUAL_RESPONSE_LENGTH = 512;

    /** The From or To header, and the network that its user part names. */
    record End(String header, Optional<Mni> network, String user, String tag) {}

    /** Returns the response to this request. */
    byte[] response(String status, String ownTag, String moreHeaders) {
        StringBuilder out = new StringBuilder(USUAL_RESPONSE_LENGTH)
                .append("SIP/2.0 ")
                .append(status)
                .append("\r\n");
        vias.forEach(via -> out.append("Via: ").append(via).append("\r\n"));
        out.append("From: ")
                .append(from.header())
                .append("\r\nTo: ")
                .append(to.header())
                .append(to.tag().isEmpty() ? ";tag=" + ownTag : "")
                .append("\r\nCall-ID: ")
                .append(callId)
                .append("\r\nCSeq: ")
                .append(sequence)
                .append(' ')
                .append(method)
                .append("\r\n")
                .append(moreHeaders)
                .append("Content-Length: 0\r\n\r\n");
        return out.toString().getBytes(ISO_8859_1);
    }
}
