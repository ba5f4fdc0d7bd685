package tetra.ss.sip;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and marks one value of Via. */
final class Via {
    private static final Pattern SENT_BY =
            Pattern.compile("[^/]++/[^/]++/\\s*+\\S++\\s++(?<host>\\[[^]]++]|[^:\\s]++)");

    private Via() {}

    static String branchOf(String via) {
        return HeaderValue.parse(via).parameter("branch").orElse("");
    }

    /** Says where a request really came from (RFC 3261, 18.2.1, and RFC 3581, 4). */
    static String withSource(String via, InetSocketAddress source) {
        List<String> parts = new ArrayList<>(HeaderValue.split(via, ';'));
        boolean asksForPort = parts.removeIf(part -> isParameter(part, "rport"));
        Matcher sentBy = SENT_BY.matcher(via.substring(0, (via + ';').indexOf(';')));
        if (!asksForPort && sentBy.lookingAt() && Endpoint.isLiteralOf(sentBy.group("host"), source.getAddress())) {
            return via;
        }
        parts.removeIf(part -> isParameter(part, "received"));
        parts.add("received=" + NetUtil.toAddressString(source.getAddress()));
        if (asksForPort) {
            parts.add("rport=" + source.getPort());
        }
        return String.join(";", parts);
    }

    private static boolean isParameter(String part, String name) {
        int equals = part.indexOf('=');
        return (equals < 0 ? part : part.substring(0, equals)).strip().equalsIgnoreCase(name);
    }
}
