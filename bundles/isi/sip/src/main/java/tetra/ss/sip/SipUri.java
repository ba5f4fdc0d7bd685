package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.URLDecoder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.codec.identity.Mni;

/**
 * A URI (RFC 3261, 19.1). Of a scheme other than sip or sips, only the text and the scheme are read.
 *
 * @param text as it may stand in a request line, so without any headers
 * @param network the one that the user part names
 * @param port 0 if there is none
 */
record SipUri(String text, String scheme, Optional<Mni> network, String host, int port, boolean isLooseRouter) {
    private static final Pattern ANY = Pattern.compile("([A-Za-z][-+.A-Za-z0-9]*+):[!-~&&[^<>\"]]++");
    private static final Pattern SIP = Pattern.compile("(?<text>\\w++:(?:(?<user>[^@:]*+)(?::[^@]*+)?@)?"
            + "(?<host>\\[[^]]++]|[^:;?@]++)(?::(?<port>\\d{1,5}))?(?<parameters>;[^?]*+)?)(?:\\?.*+)?");
    private static final int MAX_PORT = 0xFFFF;

    /** @param where the header to blame */
    static SipUri parse(String text, String where) throws MalformedException {
        Matcher any = ANY.matcher(text);
        if (!any.matches()) {
            throw MalformedException.bad(where);
        }
        String scheme = any.group(1).toLowerCase(Locale.ROOT);
        if (!scheme.equals("sip") && !scheme.equals("sips")) {
            return new SipUri(text, scheme, Optional.empty(), "", 0, false);
        }
        Matcher sip = SIP.matcher(text);
        if (!sip.matches()) {
            throw MalformedException.bad(where);
        }
        int port = sip.group("port") == null ? 0 : Integer.parseInt(sip.group("port"));
        if (port > MAX_PORT) {
            throw MalformedException.bad(where);
        }
        String parameters = sip.group("parameters");
        return new SipUri(
                sip.group("text"),
                scheme,
                Optional.ofNullable(sip.group("user")).flatMap(SipUri::networkOf),
                sip.group("host"),
                port,
                parameters != null && HeaderValue.parse(parameters).parameters().containsKey("lr"));
    }

    /** Returns the URI of a network at that place. */
    static SipUri of(Mni network, Endpoint at) {
        String text = "sip:" + Provisional.userOf(network) + "@" + at.hostAndPort() + ";transport=" + at.transport();
        return new SipUri(
                text,
                "sip",
                Optional.of(network),
                at.address().getHostString(),
                at.address().getPort(),
                false);
    }

    boolean isSip() {
        return !host.isEmpty();
    }

    boolean isSips() {
        return scheme.equals("sips");
    }

    private static Optional<Mni> networkOf(String user) {
        try {
            return Provisional.networkOf(URLDecoder.decode(user.replace("+", "%2B"), ISO_8859_1));
        } catch (IllegalArgumentException badEscape) {
            return Optional.empty();
        }
    }
}
