package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pkts.packet.sip.SipMessage;
import io.pkts.packet.sip.address.SipURI;
import io.pkts.packet.sip.header.AddressParametersHeader;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the link needs of a SIP message's start line and headers. A header that is absent is empty.
 *
 * @param status 0 in a request
 * @param method in a response, that of its request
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

    /** RFC 3261, 7.1 and 7.2. */
    private static final Pattern START_LINE =
            Pattern.compile("(?:[A-Za-z]++ [!-~]++ SIP/2\\.0|SIP/2\\.0 \\d{3} [^\r\n]*+)\r\n");

    /** The From or To header. */
    record End(String header, String user, String tag) {}

    /** Throws an unchecked exception for anything but a SIP message. */
    static Head parse(byte[] octets) throws IOException {
        // The library prints a stack trace for a bad one, with which a stranger could fill the disk.
        if (!START_LINE.matcher(new String(octets, ISO_8859_1)).lookingAt()) {
            throw new IllegalArgumentException("the first line is no SIP request or status line");
        }
        SipMessage parsed = SipMessage.frame(octets);
        String length = values(parsed, "Content-Length", "l").findFirst().orElse("");
        if (!length.matches("\\d{1,9}")
                || values(parsed, "Content-Length", "l").distinct().count() > 1) {
            throw new IllegalArgumentException("a message on a stream needs one Content-Length");
        }
        return new Head(
                parsed.isResponse() ? parsed.toResponse().getStatus() : 0,
                parsed.getMethod().toString(),
                parsed.getCSeqHeader().getSeqNumber(),
                values(parsed, "Call-ID", "i").findFirst().orElseThrow(),
                values(parsed, "Via", "v").toList(),
                end(parsed.getFromHeader()),
                end(parsed.getToHeader()),
                parsed.getContactHeader() == null
                        ? ""
                        : text(parsed.getContactHeader().getAddress().getURI().toString()),
                values(parsed, "Content-Type", "c").findFirst().orElse(""),
                Integer.parseInt(length));
    }

    /** Returns the response to this request. */
    byte[] response(String status, String ownTag, String moreHeaders) {
        StringBuilder out = new StringBuilder("SIP/2.0 ").append(status).append("\r\n");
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

    private static End end(AddressParametersHeader header) {
        String user = header.getAddress().getURI() instanceof SipURI uri
                ? uri.getUser().map(Object::toString).orElse("")
                : "";
        return new End(text(header.getValue().toString()), user, Objects.toString(header.getParameter("tag"), ""));
    }

    private static Stream<String> values(SipMessage message, String name, String compact) {
        return message.getHeaderValues().entrySet().stream()
                .filter(header -> header.getKey().equalsIgnoreCase(name)
                        || header.getKey().equalsIgnoreCase(compact))
                .flatMap(header -> header.getValue().stream())
                .map(header -> text(header.getValue().toString()));
    }

    /** These values are repeated in responses, where a line break would begin a header of the peer's choosing. */
    private static String text(String value) {
        return value.replace('\r', ' ').replace('\n', ' ').strip();
    }
}
