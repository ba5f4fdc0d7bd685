package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pkts.buffer.Buffer;
import io.pkts.buffer.Buffers;
import io.pkts.packet.sip.address.SipURI;
import io.pkts.packet.sip.header.CSeqHeader;
import io.pkts.packet.sip.header.ContactHeader;
import io.pkts.packet.sip.header.FromHeader;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the heads of one connection's messages. */
final class HeadReader {
    /** RFC 3261, 7.1 and 7.2. */
    private static final Pattern START_LINE = Pattern.compile(
            "(?:(?<method>[A-Za-z]++) [!-~]++ SIP/2\\.0|SIP/2\\.0 (?<status>[1-6]\\d\\d) [^\r\n]*+)\r\n",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern LENGTH = Pattern.compile("\\d{1,9}");
    private static final Pattern TAG = Pattern.compile(";\\s*+tag\\s*+=", Pattern.CASE_INSENSITIVE);
    private static final int MOST_ENDS = 4;

    /** Every message of a dialog has the same two, and they are the dearest to parse. */
    private final Map<String, Head.End> ends = new HashMap<>();

    /** Takes the octets up to and including the blank line. Throws an unchecked exception for anything but SIP. */
    Head read(byte[] octets) {
        String text = new String(octets, ISO_8859_1);
        Matcher start = START_LINE.matcher(text);
        if (!start.lookingAt()) {
            throw new IllegalArgumentException("the first line is no SIP request or status line");
        }
        HeaderLines headers = new HeaderLines(text, start.end());
        String length = headers.required("content-length");
        if (!LENGTH.matcher(length).matches()) {
            throw new IllegalArgumentException("the Content-Length is no number");
        }
        CSeqHeader sequence = CSeqHeader.frame(buffer(headers.required("cseq")));
        String status = start.group("status");
        String method =
                status == null ? start.group("method") : sequence.getMethod().toString();
        return new Head(
                status == null ? 0 : Integer.parseInt(status),
                method,
                sequence.getSeqNumber(),
                headers.required("call-id"),
                headers.all("via"),
                end(headers.required("from")),
                end(headers.required("to")),
                method.equals("INVITE") ? contactIn(headers) : "",
                headers.single("content-type").orElse(""),
                Integer.parseInt(length));
    }

    private Head.End end(String value) {
        if (ends.size() > MOST_ENDS) {
            ends.clear();
        }
        return ends.computeIfAbsent(value, HeadReader::parseEnd);
    }

    /** From and To have one grammar. The library knows a parameter only in the case in which it was written. */
    private static Head.End parseEnd(String value) {
        FromHeader header = FromHeader.frame(buffer(TAG.matcher(value).replaceAll(";tag=")));
        String user = header.getAddress().getURI() instanceof SipURI uri
                ? uri.getUser().map(Object::toString).orElse("")
                : "";
        return new Head.End(value, Provisional.networkOf(user), user, Objects.toString(header.getParameter("tag"), ""));
    }

    private static String contactIn(HeaderLines headers) {
        return headers.all("contact").stream()
                .findFirst()
                .map(value ->
                        ContactHeader.frame(buffer(value)).getAddress().getURI().toString())
                .orElse("");
    }

    private static Buffer buffer(String value) {
        return Buffers.wrap(value.getBytes(ISO_8859_1));
    }
}
