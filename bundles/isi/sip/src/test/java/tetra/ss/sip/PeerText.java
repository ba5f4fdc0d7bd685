package tetra.ss.sip;

import java.util.List;
import java.util.UUID;

/** Writes a peer's side of one dialog as plain text, with none of the link's own code. */
class PeerText {
    static final String APDU_TYPE = "Content-Type: application/TETRA_ISI\r\n";

    String from = "901-2";
    String toHeader = "<sip:901-1@127.0.0.1>";
    String callId = UUID.randomUUID().toString();
    String contact = "<sip:901-2@127.0.0.1>";
    int sequence;

    String request(String method, String headers, String body) {
        sequence += method.equals("ACK") || method.equals("CANCEL") ? 0 : 1;
        return method + " sip:901-1@127.0.0.1 SIP/2.0\r\nVia: SIP/2.0/TCP 127.0.0.1;branch=z9hG4bK" + sequence + method
                + "\r\nFrom: <sip:" + from + "@127.0.0.1>;tag=raw\r\nTo: " + toHeader + "\r\nCall-ID: " + callId
                + "\r\nCSeq: " + sequence + " " + method + "\r\nContact: " + contact + "\r\n" + headers
                + "Content-Length: " + body.length() + "\r\n\r\n" + body;
    }

    /** Answers a request of the link, and makes its dialog the one in which later requests are written. */
    String response(String request, int status, String headers, String body) {
        String to = header(request, "To");
        toHeader = header(request, "From");
        callId = header(request, "Call-ID");
        return "SIP/2.0 " + status + " Any Words\r\nVia: " + header(request, "Via") + "\r\nFrom: " + toHeader
                + "\r\nTo: " + to
                + (to.contains(";tag=") ? "" : ";tag=raw") + "\r\nCall-ID: " + callId + "\r\nCSeq: "
                + header(request, "CSeq")
                + "\r\nContact: " + contact + "\r\n" + headers + "Content-Length: " + body.length() + "\r\n\r\n" + body;
    }

    static int status(String response) {
        return Integer.parseInt(response.substring(8, 11));
    }

    static String header(String message, String name) {
        return headers(message, name).get(0);
    }

    static List<String> headers(String message, String name) {
        return message.lines()
                .takeWhile(line -> !line.isEmpty())
                .filter(line -> line.startsWith(name + ": "))
                .map(line -> line.substring(name.length() + 2))
                .toList();
    }

    static String body(String message) {
        return message.substring(message.indexOf("\r\n\r\n") + 4);
    }
}
