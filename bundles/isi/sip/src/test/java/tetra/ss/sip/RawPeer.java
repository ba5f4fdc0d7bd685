package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;

/** A peer that says exactly what a test tells it to. */
final class RawPeer implements AutoCloseable {
    static final String APDU_TYPE = "Content-Type: application/vnd.tetra-ss.isi\r\n";

    final Socket socket;
    String from = "901-2";
    String toHeader = "<sip:901-1@127.0.0.1>";
    private int sequence;

    RawPeer(int port) throws IOException {
        this(new Socket(InetAddress.getLoopbackAddress(), port));
    }

    RawPeer(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(60_000);
        socket.setTcpNoDelay(true);
    }

    String request(String method, String headers, String body) {
        sequence += method.equals("ACK") ? 0 : 1;
        return method + " sip:901-1@127.0.0.1 SIP/2.0\r\nVia: SIP/2.0/TCP 127.0.0.1;branch=z9hG4bK" + sequence + method
                + "\r\nFrom: <sip:" + from + "@127.0.0.1>;tag=raw\r\nTo: " + toHeader + "\r\nCall-ID: raw\r\nCSeq: "
                + sequence + " " + method
                + "\r\nContact: <sip:" + from + "@127.0.0.1>\r\n" + headers + "Content-Length: " + body.length()
                + "\r\n\r\n" + body;
    }

    RawPeer open() throws IOException {
        write(request("INVITE", "", ""));
        toHeader = header(read(), "To");
        write(request("ACK", "", ""));
        return this;
    }

    int ask(String method, String headers, String body) throws IOException {
        write(request(method, headers, body));
        return status();
    }

    int status() throws IOException {
        return Integer.parseInt(read().substring(8, 11));
    }

    void write(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(ISO_8859_1));
    }

    /** Returns the next message, or nothing once the connection is closed. */
    String read() throws IOException {
        StringBuilder head = new StringBuilder();
        try {
            InputStream in = socket.getInputStream();
            while (head.indexOf("\r\n\r\n") < 0) {
                int octet = in.read();
                if (octet < 0) {
                    return "";
                }
                head.append((char) octet);
            }
            return head
                    + new String(
                            in.readNBytes(Integer.parseInt(header(head.toString(), "Content-Length"))), ISO_8859_1);
        } catch (SocketException reset) {
            return "";
        }
    }

    static String header(String message, String name) {
        return message.lines()
                .filter(line -> line.startsWith(name + ": "))
                .findFirst()
                .orElseThrow()
                .substring(name.length() + 2);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
