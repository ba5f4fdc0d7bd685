package tetra.ss.sip;

import static java.util.stream.Collectors.joining;
import static tetra.ss.sip.Headers.CRLF;

import io.netty.util.NetUtil;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Our side of a dialog's offers and answers (RFC 3264). The link carries no media, so it declines every stream. */
final class Sdp {
    static final String CONTENT_TYPE = "Content-Type: " + Body.SDP_TYPE + CRLF;

    private static final Pattern MEDIA = Pattern.compile("m=([!-~]++) [\\d/]++ ([ -~]++)");
    private static final Pattern TIMING = Pattern.compile("t=\\d++ \\d++");
    private static final String UNBOUNDED = "t=0 0";

    private final int id = ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);
    private final String address;
    private String description = UNBOUNDED + CRLF;
    private long version;

    Sdp(InetAddress own) {
        address = (own instanceof Inet6Address ? "IN IP6 " : "IN IP4 ") + NetUtil.toAddressString(own);
    }

    static boolean isAnswerable(String offer) {
        return offer.startsWith("v=0")
                && offer.lines().anyMatch(line -> line.startsWith("o="))
                && offer.lines()
                        .allMatch(line ->
                                !line.startsWith("m=") || MEDIA.matcher(line).matches());
    }

    /** Returns the session as it stands, which at first has no stream (RFC 3264, 5 and 8). */
    String offer() {
        return String.join(
                CRLF, "v=0", "o=- " + id + " " + version + " " + address, "s=-", "c=" + address, description);
    }

    /** Repeats the offer's timing, and each of its streams with port 0 (RFC 3264, 6). */
    String answer(String offer) {
        String timing =
                offer.lines().filter(TIMING.asMatchPredicate()).findFirst().orElse(UNBOUNDED);
        String streams = offer.lines()
                .map(MEDIA::matcher)
                .filter(Matcher::matches)
                .map(stream -> "m=" + stream.group(1) + " 0 " + stream.group(2) + CRLF)
                .collect(joining());
        String next = timing + CRLF + streams;
        if (!next.equals(description)) {
            description = next;
            version++;
        }
        return offer();
    }
}
