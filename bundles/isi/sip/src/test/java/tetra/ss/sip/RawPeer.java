package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import javax.net.ssl.SSLException;

/** A peer on a real socket that says exactly what a test tells it to. */
final class RawPeer extends PeerText implements AutoCloseable {
    final Socket socket;
    private String accepted = "";

    RawPeer(int port) throws IOException {
        this(new Socket(InetAddress.getLoopbackAddress(), port));
    }

    RawPeer(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(60_000);
        socket.setTcpNoDelay(true);
    }

    RawPeer open() throws IOException {
        write(request("INVITE", "", ""));
        accepted = read();
        toHeader = header(accepted, "To");
        write(request("ACK", "", ""));
        return this;
    }

    int ask(String method, String headers, String body) throws IOException {
        write(request(method, headers, body));
        return status(read());
    }

    void write(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(ISO_8859_1));
    }

    /** Returns the next message, or nothing once the connection is closed. A slow ACK gets the 200 again, which is passed over. */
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
            String message = head
                    + new String(
                            in.readNBytes(Integer.parseInt(header(head.toString(), "Content-Length"))), ISO_8859_1);
            return message.equals(accepted) ? read() : message;
        } catch (SocketException | SSLException reset) {
            return "";
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
