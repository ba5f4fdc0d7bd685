package tetra.ss.sip;

import static tetra.ss.sip.Headers.CRLF;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.codec.text.Printable;

/**
 * A start line and headers, cut apart but not yet understood. That is enough to answer even a malformed request.
 *
 * @param status 0 in a request
 * @param method empty in a response, as is the target
 */
record MessageHead(int status, String method, String target, String version, Headers headers) {
    /** RFC 3261, 25.1. */
    static final String TOKEN = "[-.!%*_+`'~A-Za-z0-9]++";

    private static final Pattern REQUEST_LINE =
            Pattern.compile("(" + TOKEN + ") (.*) (?i:SIP)/(\\d++\\.\\d++) *+", Pattern.DOTALL);
    private static final Pattern STATUS_LINE =
            Pattern.compile("(?i:SIP)/(2\\.0) ([1-6]\\d\\d)(?: .*+)?", Pattern.DOTALL);
    private static final int USUAL_RESPONSE_LENGTH = 512;

    /**
     * Takes the text up to and including the blank line.
     *
     * @throws IOException if it is not SIP at all
     */
    static MessageHead parse(String text) throws IOException {
        String line = text.substring(0, text.indexOf(CRLF));
        Headers headers = new Headers(text, line.length() + CRLF.length());
        Matcher response = STATUS_LINE.matcher(line);
        if (response.matches()) {
            return new MessageHead(Integer.parseInt(response.group(2)), "", "", response.group(1), headers);
        }
        Matcher request = REQUEST_LINE.matcher(line);
        if (request.matches()) {
            return new MessageHead(0, request.group(1), request.group(2).strip(), request.group(3), headers);
        }
        throw new IOException(Printable.excerpt(line) + " is no SIP request or status line");
    }

    boolean isRequest() {
        return status == 0;
    }

    boolean expectsResponse() {
        return isRequest() && !method.equals("ACK");
    }

    /**
     * Returns the response to this request (RFC 3261, 8.2.6).
     *
     * @param toTag is added to To, unless it is empty
     * @param body its characters are its octets
     */
    String response(String statusLine, InetSocketAddress source, String toTag, String moreHeaders, String body) {
        StringBuilder out = new StringBuilder(USUAL_RESPONSE_LENGTH)
                .append("SIP/2.0 ")
                .append(statusLine)
                .append(CRLF);
        List<String> vias = headers.list("Via");
        for (int at = 0; at < vias.size(); at++) {
            out.append("Via: ")
                    .append(at == 0 ? Via.withSource(vias.get(at), source) : vias.get(at))
                    .append(CRLF);
        }
        copy("From", "", out);
        copy("To", toTag.isEmpty() ? "" : ";tag=" + toTag, out);
        copy("Call-ID", "", out);
        copy("CSeq", "", out);
        return out.append(moreHeaders)
                .append("Content-Length: ")
                .append(body.length())
                .append(CRLF)
                .append(CRLF)
                .append(body)
                .toString();
    }

    private void copy(String name, String suffix, StringBuilder out) {
        List<String> lines = headers.lines(name);
        if (!lines.isEmpty()) {
            out.append(name).append(": ").append(lines.get(0)).append(suffix).append(CRLF);
        }
    }
}
