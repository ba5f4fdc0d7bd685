package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pkts.packet.sip.SipMessage;
import io.pkts.packet.sip.address.SipURI;
import io.pkts.packet.sip.header.AddressParametersHeader;
import io.pkts.packet.sip.header.SipHeader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Parses the heads of one connection's messages. */
final class HeadReader {
    /** RFC 3261, 7.1 and 7.2. */
    private static final Pattern START_LINE =
            Pattern.compile("(?:[A-Za-z]++ [!-~]++ SIP/2\\.0|SIP/2\\.0 \\d{3} [^\r\n]*+)\r\n");

    private static final Pattern LENGTH = Pattern.compile("\\d{1,9}");
    private static final int MOST_ENDS = 4;

    /** Every message of a dialog has the same two, and they are the dearest to parse. */
    private final Map<String, Head.End> ends = new HashMap<>();

    /** Throws an unchecked exception for anything but a SIP message. */
    Head read(byte[] octets) throws IOException {
        // The library prints a stack trace for a bad one, with which a stranger could fill the disk.
        if (!START_LINE.matcher(new String(octets, ISO_8859_1)).lookingAt()) {
            throw new IllegalArgumentException("the first line is no SIP request or status line");
        }
        SipMessage parsed = SipMessage.frame(octets);
        Map<String, List<SipHeader>> headers = parsed.getHeaderValues();
        List<String> lengths = values(headers, "Content-Length", "l");
        if (lengths.isEmpty()
                || !LENGTH.matcher(lengths.get(0)).matches()
                || Collections.frequency(lengths, lengths.get(0)) < lengths.size()) {
            throw new IllegalArgumentException("a message on a stream needs one Content-Length");
        }
        List<String> types = values(headers, "Content-Type", "c");
        return new Head(
                parsed.isResponse() ? parsed.toResponse().getStatus() : 0,
                parsed.getMethod().toString(),
                parsed.getCSeqHeader().getSeqNumber(),
                required(headers, "Call-ID", "i"),
                values(headers, "Via", "v"),
                end(required(headers, "From", "f"), parsed::getFromHeader),
                end(required(headers, "To", "t"), parsed::getToHeader),
                parsed.getContactHeader() == null
                        ? ""
                        : text(parsed.getContactHeader().getAddress().getURI().toString()),
                types.isEmpty() ? "" : types.get(0),
                Integer.parseInt(lengths.get(0)));
    }

    private Head.End end(String value, Supplier<AddressParametersHeader> parsed) {
        if (ends.size() > MOST_ENDS) {
            ends.clear();
        }
        return ends.computeIfAbsent(value, unknown -> {
            AddressParametersHeader header = parsed.get();
            String user = header.getAddress().getURI() instanceof SipURI uri
                    ? uri.getUser().map(Object::toString).orElse("")
                    : "";
            return new Head.End(
                    text(header.getValue().toString()),
                    Provisional.networkOf(user),
                    user,
                    Objects.toString(header.getParameter("tag"), ""));
        });
    }

    private static String required(Map<String, List<SipHeader>> headers, String name, String compact) {
        List<String> values = values(headers, name, compact);
        if (values.isEmpty()) {
            throw new IllegalArgumentException("the message has no " + name);
        }
        return values.get(0);
    }

    private static List<String> values(Map<String, List<SipHeader>> headers, String name, String compact) {
        List<String> values = new ArrayList<>(1);
        headers.forEach((key, found) -> {
            if (key.equalsIgnoreCase(name) || key.equalsIgnoreCase(compact)) {
                for (SipHeader header : found) {
                    values.add(text(header.getValue().toString()));
                }
            }
        });
        return values;
    }

    /** These values are repeated in responses, where a line break would begin a header of the peer's choosing. */
    private static String text(String value) {
        return value.replace('\r', ' ').replace('\n', ' ').strip();
    }
}
