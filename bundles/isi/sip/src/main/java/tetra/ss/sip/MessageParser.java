package tetra.ss.sip;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Understands the headers of one connection's messages. */
final class MessageParser {
    private static final Pattern CSEQ = Pattern.compile("0*(\\d{1,10})\\s++(" + MessageHead.TOKEN + ")");
    private static final long MAX_SEQUENCE = 0xFFFF_FFFFL;
    private static final int MAX_CACHED = 8;

    /** Every message of a dialog has the same few, and they are the dearest to parse. */
    private final Map<String, SipAddress> addresses = new HashMap<>();

    private @Nullable SipUri lastTarget;

    SipMessage parse(MessageHead head, String content) throws MalformedException {
        Headers headers = head.headers();
        if (!head.version().equals("2.0")) {
            throw new MalformedException(Status.BAD_VERSION);
        }
        if (headers.hasNamelessLine()) {
            throw MalformedException.bad("Header Line");
        }
        Matcher sequence = CSEQ.matcher(headers.required("CSeq"));
        if (!sequence.matches()
                || Long.parseLong(sequence.group(1)) > MAX_SEQUENCE
                || (head.isRequest() && !head.method().equals(sequence.group(2)))) {
            throw MalformedException.bad("CSeq");
        }
        List<String> vias = headers.list("Via");
        if (vias.isEmpty()) {
            throw new MalformedException(Status.badRequest("Missing Via"));
        }
        headers.single("Content-Type");
        String method = sequence.group(2);
        boolean setsTarget = (method.equals("INVITE") || method.equals("UPDATE")) && head.status() < 300;
        if (setsTarget) {
            SessionTimer.check(headers);
        }
        return new SipMessage(
                head,
                method,
                head.isRequest() ? Optional.of(target(head.target())) : Optional.empty(),
                Long.parseLong(sequence.group(1)),
                headers.required("Call-ID"),
                vias,
                address(headers, "From"),
                address(headers, "To"),
                setsTarget
                        ? sipAddresses(headers, "Contact").stream().findFirst().map(SipAddress::uri)
                        : Optional.empty(),
                setsTarget ? sipAddresses(headers, "Record-Route") : List.of(),
                content);
    }

    private SipUri target(String text) throws MalformedException {
        if (lastTarget == null || !lastTarget.text().equals(text)) {
            lastTarget = SipUri.parse(text, "Request-URI");
        }
        return lastTarget;
    }

    private SipAddress address(Headers headers, String name) throws MalformedException {
        String text = headers.required(name);
        SipAddress address = addresses.get(text);
        if (address == null) {
            address = SipAddress.parse(text, name);
            if (addresses.size() == MAX_CACHED) {
                addresses.clear();
            }
            addresses.put(text, address);
        }
        return address;
    }

    private static List<SipAddress> sipAddresses(Headers headers, String name) throws MalformedException {
        List<SipAddress> found = new ArrayList<>();
        for (String text : headers.list(name)) {
            SipAddress address = SipAddress.parse(text, name);
            if (!address.uri().isSip()) {
                throw MalformedException.bad(name);
            }
            found.add(address);
        }
        return found;
    }
}
